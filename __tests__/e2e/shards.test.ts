import { unzipSync, zipSync } from "fflate";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { archiveOf } from "./support/archives.js";
import { lecture } from "./support/files.js";
import { passing, World } from "./support/world.js";

const COURSE = {
  "_site/syllabus.pdf": "%PDF",
  "dot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>',
  ...Object.fromEntries(
    [1, 2, 10].map((n) => [`week${n}.py`, lecture([`text("# Week ${n}")`, 'image("dot.svg")'])]),
  ),
};

test("merged shards are the unsharded site, byte for byte, and a missing one fails the run", async () => {
  const world = await World.create();
  const { pages, artifacts } = world.github;
  const whole = world.push(COURSE);
  const unsharded = await passing(world.job(whole));
  pages.deploy(whole.id, "github-pages");
  const expected = pages.files;

  const run = world.run("workflow_dispatch");
  const merge = (attempt: number) => world.runner({ ...run, attempt }, null).step({ mode: "merge" });
  expect((await merge(1)).errors[0]).toContain("This run has no shards");
  const first = await passing(world.job(run, { shard: " 1 / 2" }));
  expect(first.outputs["artifact-name"]).toBeUndefined();
  const incomplete = await merge(1);
  expect([incomplete.status, incomplete.errors[0]]).toEqual([
    1,
    expect.stringContaining("These shards are missing: 2/2."),
  ]);

  // Re-running the failed jobs keeps the first attempt's shard.
  await passing(world.job({ ...run, attempt: 2 }, { shard: "2/2" }));
  const merged = await passing(merge(2));
  expect(merged.outputs).toMatchObject({
    digest: unsharded.outputs.digest,
    lectures: "3",
    traced: "3",
    reused: "0",
  });
  pages.deploy(run.id, "github-pages");
  expect([...pages.files.keys()].filter((name) => name.startsWith("media/"))).toHaveLength(1);
  expect([...pages.files.keys()].sort()).toEqual([...expected.keys()].sort());
  expect([...expected].filter(([name, content]) => !content.equals(pages.files.get(name)!))).toEqual([]);

  const again = await passing(world.job({ ...run, attempt: 3 }, { shard: "1/2" }));
  expect(again.outputs).toMatchObject({ traced: "0", reused: first.outputs.traced });

  const shard = artifacts.named(/1-of-2/).at(-1)!;
  const outside = path.join(world.folder, "outside");
  artifacts.replace(
    shard,
    zipSync({ ...unzipSync(shard.blob.content), "site.tar": archiveOf({ path: outside }) }),
  );
  expect((await merge(3)).errors[0]).toMatch(
    /Shard 1\/2 cannot be read: .*not a plain file inside its folder/,
  );
  expect(fs.existsSync(outside)).toBe(false);
});
