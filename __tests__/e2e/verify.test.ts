import { expect, test } from "vitest";
import { DENIED } from "./github/rest.js";
import { passing, World } from "./support/world.js";

const index = (digest: string) => Buffer.from(JSON.stringify({ version: 1, digest, lectures: [] }));

async function liveSite(digest: string) {
  const world = await World.create();
  world.github.pages.files.set("traces/index.json", index(digest));
  const runner = world.runner(world.run("push"), null);
  return {
    github: world.github,
    verify: (inputs: Record<string, string>) => runner.step({ mode: "verify", wait: "0", ...inputs }),
  };
}

test("the live site is given time to carry the digest", async () => {
  const { github, verify } = await liveSite("beef");
  github.fail(/index\.json/, { body: index("dead") }, { times: 1 });
  const step = await passing(verify({ digest: "BEEF", wait: "60" }));
  expect(step.summary).toContain(`live at <${github.pages.url}>`);
});

test("a site that stays old fails the step, with what to do", async () => {
  const { verify } = await liveSite("dead");
  const step = await verify({ digest: "beef" });
  expect(step.status).toBe(1);
  expect(step.errors[0]).toMatch(
    /serves the build dead instead of this build, beef[^]*ten minutes[^]*git commit --allow-empty[^]*Another workflow/,
  );
});

test("a first deployment is not taken for a repeated one", async () => {
  const { github, verify } = await liveSite("dead");
  github.pages.files.clear();
  const [message] = (await verify({ digest: "beef" })).errors;
  expect(message).toMatch(/serves no lectures[^]*above all the first time.*"wait"/);
  expect(message).not.toMatch(/deployed before|allow-empty|from a branch/);
});

test("what cannot be checked does not fail the step", async () => {
  const { github, verify } = await liveSite("dead");
  github.fail(/index\.json/, { status: 403 });
  const blocked = await verify({ digest: "beef" });
  expect([blocked.status, blocked.warnings[0]]).toEqual([0, expect.stringContaining("it answers 403")]);

  github.pages.settings!.public = false;
  expect((await passing(verify({ digest: "beef" }))).commands[0]!.message).toContain("The site is private");

  github.fail(/api.*pages/, DENIED);
  const denied = await verify({});
  expect([denied.status, denied.warnings[0]]).toEqual([0, expect.stringContaining('"pages: read"')]);
});

test("Pages that is off, or publishes a branch, gets the address of its settings", async () => {
  const { github, verify } = await liveSite("beef");
  const remedy = `Open ${github.serverUrl}/school/course/settings/pages and set Source to "GitHub Actions".`;
  github.pages.settings!.build_type = "legacy";
  expect((await verify({})).warnings[0]).toContain(remedy);
  github.pages.settings = undefined;
  const step = await verify({});
  expect([step.status, step.errors[0]]).toEqual([1, expect.stringContaining(remedy)]);
});
