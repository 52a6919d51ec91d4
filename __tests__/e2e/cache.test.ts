import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { aged, archiveOf, namesIn } from "./support/archives.js";
import { lecture } from "./support/files.js";
import { passing, World } from "./support/world.js";

/** Its text changes for a reason that no cache can see. */
const WEATHER = { "weather.py": lecture(['text("# " + os.environ["WEATHER"])'], "import os") };

test("a rebuild ignores the cache, and later runs reuse its traces", async () => {
  const world = await World.create();
  await passing(world.job(world.push(WEATHER), {}, { WEATHER: "Rain" }));
  const rebuilt = await passing(
    world.job(world.run("workflow_dispatch"), { rebuild: "True" }, { WEATHER: "Sun" }),
  );
  expect(rebuilt.summary).toContain("| Sun | 1 | traced |");
  const later = await passing(world.job(world.push({ "README.md": "" }), {}, { WEATHER: "Snow" }));
  expect(later.summary).toContain("| Sun | 1 | reused |");
});

test.each([403, 429, 503])("a cache service that answers %i only warns", async (status) => {
  const world = await World.create();
  world.github.fail(/CacheService/, { status, json: { msg: "out of order" } });
  const step = await world.job(world.push(WEATHER), {}, { WEATHER: "Fog" });
  expect([step.status, step.errors]).toEqual([0, []]);
  expect(step.warnings[0]).toMatch(/could not be restored.*out of order/);
  expect(step.warnings[1]).toMatch(/could not be saved.*out of order/);
  expect(step.outputs).toMatchObject({ traced: "1", "artifact-name": "github-pages" });
});

test("a rebuild says so if its traces could not replace the cached ones", async () => {
  const world = await World.create();
  world.github.fail(/CreateCacheEntry/, { status: 409, json: { msg: "already exists" } });
  const step = await world.job(world.push(WEATHER), { rebuild: "true" }, { WEATHER: "Fog" });
  expect([step.status, step.warnings]).toEqual([
    0,
    [expect.stringContaining("later runs may reuse older traces")],
  ]);
});

test("a cache that may only be read is no cause for a warning", async () => {
  const world = await World.create();
  const runner = world.runner(world.push(WEATHER));
  await passing(runner.step({ upload: "false" }, { WEATHER: "Fog", ACTIONS_CACHE_MODE: "read" }));
  expect(world.github.requests).toEqual([expect.stringContaining("GetCacheEntryDownloadURL")]);
  world.github.fail(/CreateCacheEntry/, { json: { ok: false, message: "cache write denied: read-only" } });
  expect((await passing(runner.step({ upload: "false" }, { WEATHER: "Fog" }))).log).toContain(
    "may only read the cache",
  );
});

test("an entry that would write outside its folder, or is no archive, is refused and replaced", async () => {
  const world = await World.create();
  const again = () => world.job(world.run("workflow_dispatch"), {}, { WEATHER: "Hail" });
  world.push(WEATHER);
  await passing(again());

  const outside = path.join(world.folder, "outside");
  for (const content of [archiveOf({ path: outside }), Buffer.from("not an archive".repeat(99))]) {
    world.github.caches.entries.at(-1)!.blob.content = content;
    const step = await again();
    expect([step.status, step.outputs.traced]).toEqual([0, "1"]);
    expect(step.warnings).toEqual([expect.stringContaining("The cache could not be restored")]);
  }
  expect(fs.existsSync(outside)).toBe(false);
  expect((await passing(again())).outputs.reused).toBe("1");
});

test("traces that have long gone unused leave the cache", async () => {
  const world = await World.create();
  const entries = () =>
    namesIn(world.github.caches.entries.at(-1)!.blob.content).filter((name) => /entries\/./.test(name));
  await passing(world.job(world.push({ "a.py": lecture(["x = 1"]) })));
  const [first] = entries();
  const { blob } = world.github.caches.entries[0]!;
  blob.content = aged(blob.content, new Date(Date.now() - 90 * 24 * 3600 * 1000));

  await passing(world.job(world.push({ "a.py": lecture(["x = 2"]) })));
  await passing(world.job(world.push({ "a.py": lecture(["x = 3"]) })));
  expect(entries()).toHaveLength(2);
  expect(entries()).not.toContain(first);
});

test("the first version of the cache service serves too, and only warns when it is broken", async () => {
  const world = await World.create();
  const older = {
    ACTIONS_CACHE_SERVICE_V2: undefined,
    ACTIONS_CACHE_URL: `${world.github.url}/`,
    WEATHER: "Fog",
  };
  const job = () => world.job(world.run("workflow_dispatch"), { upload: "false" }, older);
  world.push(WEATHER);
  expect((await passing(job())).outputs.traced).toBe("1");
  expect((await passing(job())).outputs.reused).toBe("1");
  expect(world.github.requests.join()).not.toContain("CacheService");

  world.github.fail(/artifactcache/, { status: 403, json: { message: "out of order" } });
  const broken = await job();
  expect([broken.status, broken.errors, broken.outputs.traced]).toEqual([0, [], "1"]);
  expect(broken.warnings).toEqual([
    expect.stringContaining("could not be restored"),
    expect.stringMatching(/could not be saved.*out of order/),
  ]);

  world.github.mend();
  world.github.fail(/^POST .*caches$/, { status: 403, json: { message: "cache write denied: read-only" } });
  world.push({ "new.py": lecture(["x = 1"]) });
  expect((await passing(job())).log).toContain("may only read the cache");
});
