/** Every `run:` step of our workflows, executed as a runner executes it, with a good and a bad input. */
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { type Contexts, evaluate, interpolate } from "../e2e/support/expressions.js";
import { type Files, temporaryFolder, writeFiles } from "../e2e/support/files.js";
import { git } from "../e2e/support/repository.js";
import { runStep, type Step } from "../e2e/support/step.js";
import type { Workflow } from "../e2e/support/workflow.js";
import { ROOT } from "../support/python.js";

interface Input {
  /** The commit that is checked out. */
  files?: Files;
  contexts?: Contexts;
  env?: NodeJS.ProcessEnv;
}

/** A step that its `if` skips gives nothing. */
type Run = (input: Input) => Promise<Step | undefined>;

const read = (name: string) => fs.readFileSync(path.join(ROOT, name), "utf8");

/** By file, job and name. A step without a name goes by its script. */
const STEPS = fs.readdirSync(path.join(ROOT, ".github/workflows")).flatMap((file) => {
  const workflow = parse(read(`.github/workflows/${file}`)) as Workflow;
  return Object.entries(workflow.jobs).flatMap(([job, { steps, env }]) =>
    steps
      .filter((step) => step.run !== undefined)
      .map((step) => ({
        ...step,
        title: `${file}, ${job}: ${step.name ?? step.run}`,
        env: { ...workflow.env, ...env, ...step.env },
      })),
  );
});

const covered: string[] = [];

/** Tests one step, which `check` must see both pass and fail. */
function testStep(title: string, check: (run: Run) => Promise<void>): void {
  covered.push(title);
  test.runIf(process.platform !== "win32")(title, async () => {
    const step = STEPS.find((one) => one.title === title)!;
    const passed = new Set<boolean>();
    await check(async ({ files = {}, contexts = {}, env }) => {
      // A runner gives bash `pipefail` only if the step names its shell.
      const flags = step.shell ? ["-eo", "pipefail"] : ["-e"];
      const done = evaluate(step.if ?? "true", contexts)
        ? await runStep("bash", [...flags, "-c", step.run!], {
            ...runnerWith(files),
            ...interpolate(step.env, contexts),
            ...env,
          })
        : undefined;
      passed.add(!done?.status);
      return done;
    });
    expect(passed).toEqual(new Set([true, false]));
  });
}

function runnerWith(files: Files): NodeJS.ProcessEnv {
  const [workspace, home] = [temporaryFolder(files), temporaryFolder()];
  git(workspace, "init");
  git(workspace, "add", "--all");
  git(workspace, "commit", "--allow-empty", "--message=Release");
  return {
    PATH: process.env.PATH,
    HOME: home,
    RUNNER_TEMP: home,
    GITHUB_WORKSPACE: workspace,
    GITHUB_REPOSITORY: "lectrace/action",
    npm_config_offline: "true",
    npm_config_audit: "false",
    npm_config_update_notifier: "false",
  };
}

/** Its build copies the source into both bundles. The viewer's file is named by its content, as the real ones are. */
const PROJECT = {
  "package.json": JSON.stringify({ scripts: { build: "node build.cjs", test: "node source.cjs" } }),
  "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages: { "": {} } }),
  "build.cjs": `const fs = require("node:fs");
    const { action, viewer } = require("./source.cjs");
    fs.writeFileSync("dist/index.js", action);
    fs.writeFileSync("viewer-dist/" + viewer + ".js", viewer);`,
  "source.cjs": 'module.exports = { action: "one", viewer: "one" };',
  "dist/index.js": "one",
  "viewer-dist/one.js": "one",
};
const withSource = (source: string) => ({ ...PROJECT, "source.cjs": source });
const BROKEN = withSource('throw new Error("The source is broken.");');
const OUTDATED_LOCK = {
  ...PROJECT,
  "package.json": JSON.stringify({ dependencies: { part: "file:part" } }),
  "part/package.json": JSON.stringify({ name: "part", version: "1.0.0" }),
};

const PASSED = { status: 0, errors: [] };
const failedWith = (words: string) => ({ status: 1, log: expect.stringContaining(words) });

test("every run: step is tested here", () => {
  expect(covered.toSorted()).toEqual(STEPS.map(({ title }) => title).toSorted());
});

describe("CI", () => {
  for (const title of ["ci.yml, test: npm test", "ci.yml, bundles: npm run build"])
    testStep(title, async (run) => {
      expect(await run({ files: PROJECT })).toMatchObject(PASSED);
      expect(await run({ files: BROKEN })).toMatchObject(failedWith("The source is broken."));
    });

  testStep("ci.yml, bundles: npm ci", async (run) => {
    expect(await run({ files: PROJECT })).toMatchObject(PASSED);
    expect(await run({ files: OUTDATED_LOCK })).toMatchObject(failedWith("in sync"));
  });

  testStep("ci.yml, bundles: Compare with the committed bundles", async (run) => {
    const afterBuilding = (built: Files) => {
      const env = runnerWith(PROJECT);
      writeFiles(env.GITHUB_WORKSPACE!, built);
      return run({ env });
    };
    expect(await afterBuilding({ "build.log": "" })).toMatchObject(PASSED);
    for (const file of ["dist/index.js", "viewer-dist/two.js"])
      expect(await afterBuilding({ [file]: "two" })).toMatchObject(failedWith(`${file}\n::error::`));
  });

  testStep("ci.yml, examples: Check the outputs", async (run) => {
    const good = { site: temporaryFolder({ "traces/index.json": "{}" }), steps: "12", "artifact-id": "7" };
    const withOutputs = (changed: object) =>
      run({ contexts: { steps: { lectrace: { outputs: { ...good, ...changed } } } } });
    expect(await withOutputs({})).toMatchObject(PASSED);
    for (const bad of [{ site: temporaryFolder() }, { steps: "0" }, { "artifact-id": "" }])
      expect(await withOutputs(bad)).toMatchObject({ status: 1 });
  });

  testStep("ci.yml, passed: exit 1", async (run) => {
    const { jobs } = parse(read(".github/workflows/ci.yml")) as Workflow;
    const others = Object.keys(jobs).filter((job) => job !== "passed");
    const needs = Object.fromEntries(others.map((job) => [job, { result: "success" }]));
    expect(await run({ contexts: { needs } })).toBeUndefined();
    for (const job of others)
      for (const result of ["failure", "cancelled"])
        expect(await run({ contexts: { needs: { ...needs, [job]: { result } } } })).toMatchObject({
          status: 1,
        });
  });

  test("it covers Python 3.11 to 3.15 and the three systems", () => {
    const rows: { os: string; python: string }[] = parse(read(".github/workflows/ci.yml")).jobs.test.strategy
      .matrix.include;
    expect(new Set(rows.flatMap(({ python }) => python.split("\n")))).toEqual(
      new Set(["3.11", "3.12", "3.13", "3.14", "3.15"]),
    );
    expect(new Set(rows.map(({ os }) => os.split("-")[0]))).toEqual(new Set(["ubuntu", "macos", "windows"]));
  });
});

describe("the reusable workflow", () => {
  testStep("lectures.yml, plan: List the shards", async (run) => {
    const withShards = (shards: number) => run({ contexts: { inputs: { shards } } });
    expect(await withShards(3)).toMatchObject({ ...PASSED, outputs: { shards: "[1,2,3]" } });
    expect(await withShards(257)).toMatchObject(failedWith('The input "shards" is 257.'));
  });
});

describe("a release", () => {
  const published = (tag_name: string) => ({ inputs: {}, github: { event: { release: { tag_name } } } });
  const byHand = (tag: string) => ({ inputs: { tag }, github: { event: {}, token: "the job's" } });

  testStep("release.yml, check: The tag is the version of both packages", async (run) => {
    const INIT = "python/lectrace/__init__.py";
    const files = Object.fromEntries(
      ["package.json", "pyproject.toml", INIT].map((name) => [name, read(name)]),
    );
    const { version } = JSON.parse(files["package.json"]!);
    const contexts = published(`v${version}`);
    expect(await run({ files, contexts })).toMatchObject(PASSED);

    const earlier = {
      "package.json": '{ "version": "1.2.0" }',
      "pyproject.toml": '[project]\ndynamic = ["version"]\n',
      [INIT]: '"""Lectures."""\n\n__version__ = "1.2.0"\n',
    };
    expect(await run({ files: earlier, contexts: byHand("v1.2.0") })).toMatchObject(PASSED);

    const refused = failedWith("must name one version");
    expect(await run({ files, contexts: published(version) })).toMatchObject(refused);
    for (const name of ["package.json", INIT] as const)
      expect(await run({ files: { ...files, [name]: earlier[name] }, contexts })).toMatchObject(refused);
  });

  testStep("release.yml, check: The bundles come from this source", async (run) => {
    const check = (files: Files) => run({ files, contexts: published("v1.3.0") });
    expect(await check(PROJECT)).toMatchObject(PASSED);
    expect(await check(withSource('module.exports = { action: "one", viewer: "two" };'))).toMatchObject(
      failedWith("viewer-dist/two.js\n::error::The bundles of v1.3.0 are stale."),
    );
    expect(await check(BROKEN)).toMatchObject(failedWith("The source is broken."));
  });

  /** Stands in for `gh api` on GitHub's three endpoints for references. Only RELEASE_TOKEN may go back in history. */
  const GH = `#!/bin/bash
    cd "$ORIGIN"
    refs="repos/lectrace/action/git/refs"
    case "$*" in
      "api --silent \${refs%s}/tags/v1") git rev-parse --quiet --verify refs/tags/v1 ;;
      "api $refs -f ref=refs/tags/v1 -f sha="*) git tag v1 "\${6#sha=}" ;;
      "api --method PATCH $refs/tags/v1 -F force=true -f sha="*)
        git merge-base --is-ancestor v1 "\${8#sha=}" || [ "$GH_TOKEN" = secret ] && git tag --force v1 "\${8#sha=}" ;;
      *) exit 1 ;;
    esac`;

  testStep("release.yml, move: Move the tag", async (run) => {
    const origin = temporaryFolder();
    git(origin, "init");
    for (const tag of ["v1.2.0", "v1.3.0"]) {
      git(origin, "commit", "--allow-empty", `--message=${tag}`);
      git(origin, "tag", tag);
    }
    const tools = temporaryFolder({ gh: GH });
    fs.chmodSync(path.join(tools, "gh"), 0o755);
    const move = (tag: string, secrets = {}) => {
      const needs = { check: { outputs: { commit: git(origin, "rev-parse", tag) } } };
      const env = { PATH: `${tools}:${process.env.PATH}`, ORIGIN: origin };
      return run({ contexts: { ...byHand(tag), needs, secrets }, env });
    };
    const major = () => git(origin, "log", "-1", "--format=%s", "v1");

    for (const tag of ["v1.2.0", "v1.3.0"]) expect([await move(tag), major()]).toMatchObject([PASSED, tag]);

    // A rollback that the job's token may not make names two remedies, and both work.
    const refused = await move("v1.2.0");
    expect([refused, major()]).toMatchObject([failedWith("RELEASE_TOKEN"), "v1.3.0"]);
    const clone = temporaryFolder();
    git(clone, "clone", origin, ".");
    for (const command of refused!.errors[0]!.split("in your clone: ")[1]!.split("&&"))
      git(clone, ...command.trim().split(" ").slice(1));
    expect(major()).toBe("v1.2.0");
    await move("v1.3.0");
    expect([await move("v1.2.0", { RELEASE_TOKEN: "secret" }), major()]).toMatchObject([PASSED, "v1.2.0"]);
  });
});
