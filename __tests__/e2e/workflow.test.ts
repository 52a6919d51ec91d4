import { expect, test } from "vitest";
import { lecture } from "./support/files.js";
import { callWorkflow, type Outcome } from "./support/workflow.js";
import { World } from "./support/world.js";

const titled = (title: string, ...more: string[]) => lecture([`text("# ${title}")`, ...more]);
const ran = (outcomes: Record<string, Outcome>) =>
  Object.entries(outcomes).flatMap(([name, { result }]) =>
    result === "skipped" ? [] : `${name}: ${result}`,
  );
const liveTitles = ({ github }: World) =>
  JSON.parse(github.pages.files.get("traces/index.json")!.toString()).lectures.map(
    ({ title }: { title: string }) => title,
  );

test("only the default branch is deployed, and a failed lecture leaves the live site as it was", async () => {
  const world = await World.create();
  const pushed = await callWorkflow(world, world.push({ "a.py": titled("Live") }));
  expect(ran(pushed)).toEqual(["build: success", "deploy: success"]);
  expect(pushed.deploy!.outputs["page-url"]).toBe(world.github.pages.url);

  expect(ran(await callWorkflow(world, world.push({ "a.py": titled("Draft") }, "main")))).toEqual([]);
  expect(ran(await callWorkflow(world, world.run("workflow_dispatch", {}, "refs/heads/main")))).toEqual([
    "build: success",
  ]);
  expect(ran(await callWorkflow(world, world.push({ "a.py": titled("Broken", "1 / 0") })))).toEqual([
    "build: failure",
  ]);
  expect(liveTitles(world)).toEqual(["Live"]);
});

test("once Pages is switched on, re-running the failed job or all jobs deploys", async () => {
  const world = await World.create();
  const { pages } = world.github;
  const { settings } = pages;
  pages.settings = undefined;
  const run = world.push({ "a.py": titled("Live") });
  const { deploy, ...kept } = await callWorkflow(world, run);
  expect(deploy!.errors[0]).toContain("GitHub Pages is switched off");

  pages.settings = settings;
  expect((await callWorkflow(world, { ...run, attempt: 2 }, {}, kept)).deploy).toMatchObject({
    result: "success",
  });
  expect((await callWorkflow(world, { ...run, attempt: 3 })).deploy).toMatchObject({ result: "success" });
  expect(liveTitles(world)).toEqual(["Live"]);
});

test("a manual rebuild that Pages ignores is noticed", async () => {
  const world = await World.create();
  await callWorkflow(world, world.push({ "a.py": lecture(["text(os.urandom(9).hex())"], "import os") }));
  world.github.pages.stuck = true;
  const { deploy } = await callWorkflow(world, world.run("workflow_dispatch"), { rebuild: true });
  expect(deploy!.errors[0]).toContain("instead of this build");
});

test("a sharded pull request with a failed lecture gets its comment, and is not deployed", async () => {
  const world = await World.create();
  const inputs = { shards: 2, path: "term" };
  const pushed = await callWorkflow(
    world,
    world.push({ "term/a.py": titled("A"), "term/b.py": titled("B"), "term/c.py": titled("C") }),
    inputs,
  );
  expect(ran(pushed)).toEqual(["plan: success", "trace: success", "build: success", "deploy: success"]);

  const run = world.propose({
    "term/a.py": titled("A", "1 / 0"),
    "term/c.py": null,
    "term/z.py": titled("C"),
  });
  const proposed = await callWorkflow(world, run, inputs);
  expect(ran(proposed)).toEqual(["plan: success", "trace: failure", "build: failure", "comment: success"]);
  expect(world.comment).toContain(
    "| `a` A | 1 | 2 | +1 | **failed** |\n| `z` C | 1 | 1 | 0 | renamed from `c` |",
  );
  expect(world.comment).toContain(`/blob/${run.sha}/term/a.py#L5`);
  expect(world.comment).toContain(`[Open the preview](${proposed.build!.outputs["preview-url"]})`);
  expect(liveTitles(world)).toEqual(["A", "B", "C"]);
});

test.each([0, 2.5, 257])("shards: %d is refused by name", async (shards) => {
  const world = await World.create();
  const outcomes = await callWorkflow(world, world.run("push"), { shards });
  expect(ran(outcomes)).toEqual(["plan: failure"]);
  expect(outcomes.plan!.errors[0]).toContain(`The input "shards" is ${shards}.`);
});
