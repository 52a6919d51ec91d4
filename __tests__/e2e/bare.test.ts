/** The bundle under a harness that sets only some of a runner's variables. */
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/python.js";
import { lecture, temporaryFolder } from "./support/files.js";
import { runStep } from "./support/step.js";

function bareRunner() {
  const workspace = temporaryFolder({ "a.py": lecture(["x = 1"]) });
  const { PATH, PATHEXT, SYSTEMROOT, LD_LIBRARY_PATH } = process.env;
  const env = {
    ...{ PATH, PATHEXT, SYSTEMROOT, LD_LIBRARY_PATH },
    GITHUB_ACTIONS: "true",
    GITHUB_WORKSPACE: workspace,
    RUNNER_TEMP: temporaryFolder(),
  };
  const step = (more: NodeJS.ProcessEnv = {}) =>
    runStep(process.execPath, [path.join(ROOT, "dist/index.js")], { ...env, ...more });
  return { workspace, step };
}

function pullRequest(pull: object): NodeJS.ProcessEnv {
  const folder = temporaryFolder({ "event.json": JSON.stringify({ pull_request: pull }) });
  return {
    GITHUB_EVENT_NAME: "pull_request",
    GITHUB_EVENT_PATH: path.join(folder, "event.json"),
    GITHUB_REPOSITORY: "school/course",
    INPUT_COMMENT: "false",
  };
}

test("without the cache and artifact services, both stay on disk", async () => {
  const { workspace, step } = bareRunner();
  const cold = await step();
  expect([cold.status, ...cold.warnings], cold.log).toEqual([
    0,
    expect.stringContaining("no cache service"),
    expect.stringContaining("no artifact service"),
  ]);
  expect(fs.existsSync(path.join(workspace, ".lectrace/artifacts/github-pages.tar"))).toBe(true);
  expect((await step()).outputs.reused).toBe("1");
  expect((await step({ INPUT_MODE: "merge" })).errors).toEqual([
    expect.stringContaining("no artifact service"),
  ]);
});

test("on an Enterprise Server, a failed upload says what to do instead", async () => {
  const { errors } = await bareRunner().step({
    GITHUB_SERVER_URL: "http://127.0.0.1",
    ACTIONS_RESULTS_URL: "http://127.0.0.1/",
    ACTIONS_RUNTIME_TOKEN: "unused",
    INPUT_CACHE: "false",
  });
  expect(errors).toEqual([expect.stringContaining('Set "upload: false"')]);
});

test("a pull request is reported without git history, a commit or a run number", async () => {
  const { step } = bareRunner();
  const [head, base] = [{ sha: "a".repeat(40) }, { sha: "b".repeat(40) }];
  const { status, summary, log } = await step(pullRequest({ number: 7, head, base }));
  expect(status, log).toBe(0);
  expect(summary).toContain("Built from [`aaaaaaa`]");
  expect(summary).not.toContain("NaN");
  expect((await step(pullRequest({ number: 7 }))).errors).toEqual([
    expect.stringContaining("pull_request.head.sha"),
  ]);
});
