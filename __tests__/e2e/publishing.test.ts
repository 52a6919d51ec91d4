import { expect, test } from "vitest";
import { lecture } from "./support/files.js";
import { callWorkflow } from "./support/workflow.js";
import { passing, World } from "./support/world.js";

const COURSE = {
  "lectrace.toml": '[lectrace]\noutput = "docs/slides"\n',
  "a.py": lecture(['text("# A")']),
  "b.py": lecture(['open("docs/slides/handout.txt", "w").write("Made by one lecture")']),
  "docs/index.html": "<h1>Our course</h1>",
  "docs/.well-known/security.txt": "Contact",
  "docs/.env": "SECRET=1",
  "docs/slides/syllabus.pdf": "%PDF",
  [`docs/größe/${"long name ".repeat(12)}.txt`]: "Long",
};

test("publish deploys a folder around the site, the same from shards, and verify finds the lectures in it", async () => {
  const world = await World.create();
  const { pages } = world.github;
  const whole = await callWorkflow(world, world.push(COURSE), { publish: "docs" });
  expect(whole.deploy).toMatchObject({ result: "success" });
  const expected = pages.files;
  expect([...expected.keys()].filter((name) => !/^slides\/(assets|traces)\//.test(name)).sort()).toEqual([
    ".well-known/security.txt",
    `größe/${"long name ".repeat(12)}.txt`,
    "index.html",
    "lectrace-site.json",
    ...[".nojekyll", "handout.txt", "index.html", "syllabus.pdf"].map((name) => `slides/${name}`),
  ]);
  expect(expected.get("index.html")!.toString()).toBe(COURSE["docs/index.html"]);

  const run = world.run("workflow_dispatch");
  for (const shard of ["1/2", "2/2"]) await passing(world.job(run, { shard, publish: "docs" }));
  const merging = world.runner(run, null);
  const merged = await passing(merging.step({ mode: "merge" }));
  pages.deploy(run.id, "github-pages");
  expect([...pages.files.keys()].sort()).toEqual([...expected.keys()].sort());
  expect([...expected].filter(([name, content]) => !content.equals(pages.files.get(name)!))).toEqual([]);

  const verify = (inputs = {}) =>
    merging.step({ mode: "verify", digest: merged.outputs.digest!, wait: "0", ...inputs });
  expect((await passing(verify())).summary).toContain(`live at <${pages.url}slides/>`);
  pages.files.delete("lectrace-site.json");
  await passing(verify({ publish: "docs", output: "docs/slides" }));
});

test("a landing page that would vanish is pointed out, and a folder without the site is refused", async () => {
  const world = await World.create();
  const runner = world.runner(world.push(COURSE));
  expect((await runner.step()).warnings).toEqual([expect.stringContaining('Set "publish: docs"')]);
  for (const publish of ["pages", ".."]) {
    expect((await runner.step({ publish })).errors).toEqual([
      expect.stringContaining(
        `The input "publish" is "${publish}", which is no folder of the repository that contains`,
      ),
    ]);
  }
});
