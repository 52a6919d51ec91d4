import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { TOKENS } from "./github/messages.js";
import { lineAt, newPage } from "./support/browser.js";
import { lecture } from "./support/files.js";
import { git } from "./support/repository.js";
import { ACTION } from "./support/step.js";
import { passing, World } from "./support/world.js";

const COURSE = {
  "_numbers.py": "START = 20\n",
  "adding.py": lecture(
    ['text("# Adding")', "total = START + 1  # @inspect total", "total *= 2"],
    "from _numbers import START",
  ),
  "other.py": lecture(['text("# Other")']),
};

test("a course is traced cold, reused on a clean runner, and traced again only where a helper changed", async () => {
  const world = await World.create();
  const runner = world.runner(world.push(COURSE));
  const cold = await passing(runner.step());
  expect(cold.outputs).toEqual({
    site: path.join(runner.workspace, "_site"),
    digest: JSON.parse(fs.readFileSync(path.join(runner.workspace, "_site/traces/index.json"), "utf8"))
      .digest,
    "artifact-name": "github-pages",
    "artifact-id": String(world.github.artifacts.all[0]!.id),
    ...{ lectures: "2", traced: "2", reused: "0", failed: "0", steps: "4" },
  });
  expect([...Object.keys(cold.outputs), "preview-url"].sort()).toEqual(Object.keys(ACTION.outputs).sort());
  expect(cold.summary).toContain("| `adding` | Adding | 3 | traced |");
  expect(git(runner.workspace, "status", "--porcelain")).toBe("?? _site/");

  const warm = await passing(world.job(world.push({ "README.md": "Read me" })));
  expect(warm.outputs).toMatchObject({ traced: "0", reused: "2", digest: cold.outputs.digest });
  expect(world.github.caches.entries, "nothing new, so nothing saved").toHaveLength(1);

  const run = world.push({ "_numbers.py": "START = 616\n" });
  const edited = await passing(world.job(run));
  expect(edited.summary).toContain("| `adding` | Adding | 3 | traced |\n| `other` | Other | 1 | reused |");

  world.github.pages.deploy(run.id, "github-pages");
  const page = await newPage();
  await page.goto(`${world.github.pages.url}#/?trace=adding&step=0`);
  expect(await lineAt(page, 0)).toContain("Adding");
  await page.keyboard.press("ArrowRight");
  expect(await lineAt(page, 1)).toContain("total = START + 1");
  await page.getByText("617").first().waitFor();
  await page.keyboard.press("ArrowRight");
  expect(await lineAt(page, 2)).toContain("total *= 2");
  await page
    .getByText(/1,?234/)
    .first()
    .waitFor();
});

test("a failed lecture is marked on its line and stops the upload, unless fail-on-error is false", async () => {
  const world = await World.create();
  const run = world.push({
    "term 1/good.py": lecture(["x = 1"]),
    "term 1/bad.py": lecture(["x = 1", "x / 0"]),
  });
  const failed = await world.job(run, { path: "term 1" });
  expect(failed.status).toBe(1);
  expect(failed.commands[0]).toMatchObject({
    name: "error",
    message: expect.stringContaining("ZeroDivisionError: division by zero"),
    properties: { file: "term 1/bad.py", line: "5" },
  });
  expect(failed.errors[1]).toContain("1 lecture failed: bad.");
  expect(failed.outputs).toMatchObject({ failed: "1", traced: "1" });
  expect(failed.summary).toContain("**`bad` failed** at `bad.py:5`");
  expect(world.github.artifacts.all).toEqual([]);

  const lenient = await world.job(run, { path: " ./term 1/ ", "fail-on-error": " False " });
  expect(lenient.status).toBe(0);
  expect(lenient.outputs).toMatchObject({ failed: "1", reused: "1", "artifact-name": "github-pages" });
});

test("a lecture can neither command the runner nor read its tokens and inputs from the environment", async () => {
  const world = await World.create();
  const run = world.push({
    ["::notice::name.py".replaceAll(":", process.platform === "win32" ? "-" : ":")]: lecture(["x = 1"]),
    "noisy.py": lecture(
      [
        'text("# ##[warning]title")',
        'print("::warning::printed")',
        'os.write(1, b"::warning::written\\n")',
        'open("seen.json", "w").write(json.dumps(dict(os.environ)))',
        'raise ValueError("first\\n::warning::raised\\r::notice::returned ##[group]legacy")',
      ],
      "import json, os",
    ),
  });
  const runner = world.runner(run);
  const step = await runner.step(
    {},
    { GITHUB_TOKEN: "a", ACTIONS_ID_TOKEN_REQUEST_TOKEN: "b", ALIAS: TOKENS.write, DATA_KEY: "mine" },
  );
  expect(step.log).toContain("::warning::raised");
  expect(step.commands.map(({ name }) => name)).toEqual(["error", "error"]);
  const seen = JSON.parse(fs.readFileSync(path.join(runner.workspace, "seen.json"), "utf8"));
  expect(seen.DATA_KEY).toBe("mine");
  expect(
    Object.keys(seen).filter((name) =>
      /^(INPUT_|ACTIONS_|ALIAS|GITHUB_(TOKEN|ENV|OUTPUT|PATH|STEP))/.test(name),
    ),
  ).toEqual([]);
});

test("lectures, output, upload and cache do what they say", async () => {
  const world = await World.create();
  const runner = world.runner(world.push({ ...COURSE, "week/third.py": lecture(["x = 1"]) }));
  const step = await passing(
    runner.step({ lectures: "other.py,\n week\\*.py", output: "public", upload: "FALSE", cache: "no" }),
  );
  expect(step.outputs).toMatchObject({ lectures: "2", site: path.join(runner.workspace, "public") });
  expect(step.summary).not.toContain("adding");
  expect(world.github.requests).toEqual([]);
});

test("wrong use fails the step with the reason", async () => {
  const world = await World.create();
  const runner = world.runner(world.push({ "Lectures/notes.txt": "" }));
  const reason = async (inputs: Record<string, string>) => {
    const step = await runner.step(inputs);
    expect(step.status).toBe(1);
    return step.errors.join();
  };
  expect(await reason({ cache: "maybe" })).toBe('The input "cache" is "maybe". Expected true or false.');
  expect(await reason({ path: "../temp" })).toContain("lies outside the workspace");
  expect(await reason({ path: "slides" })).toContain("run actions/checkout first");
  if (process.platform === "linux") expect(await reason({ path: "lectures" })).toContain('write "Lectures"');
  expect(await reason({})).toMatch(/^no lectures in/);
});

test.each(["pull_request_target", "workflow_run"])("no lecture runs under %s", async (event) => {
  const world = await World.create();
  world.push({ "a.py": lecture(['open("ran", "w")']) });
  const runner = world.runner(world.run(event));
  const step = await runner.step();
  expect(step.status).toBe(1);
  expect(step.errors[0]).toContain(`Lectures are not run under ${event}`);
  expect(fs.readdirSync(runner.workspace).sort()).toEqual([".git", "a.py"]);
});

test("a re-run leaves one artifact of the name, and a name that is taken is explained", async () => {
  const world = await World.create();
  const run = world.push(COURSE);
  await passing(world.job(run));
  const clash = await world.job(run);
  expect(clash.status).toBe(1);
  expect(clash.errors[0]).toContain('give this one its own "artifact-name"');

  await passing(world.job({ ...run, attempt: 2 }));
  expect(world.github.artifacts.all).toMatchObject([{ name: "github-pages", attempt: 2 }]);

  world.github.fail(/DeleteArtifact/, { status: 403, json: { msg: "not yours" } });
  const third = await world.job({ ...run, attempt: 3 });
  expect(third.outputs["artifact-name"]).toBe("github-pages-3");
  expect(third.warnings[0]).toContain('Pass the output "artifact-name"');
});
