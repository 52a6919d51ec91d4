/** A repository on the stand-in GitHub, and runners that start clean for each job. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { PYTHON, ROOT } from "../../support/python.js";
import { runtimeToken, TOKENS } from "../github/messages.js";
import { GitHub } from "../github/server.js";
import { type Files, temporaryFolder } from "./files.js";
import { Repository } from "./repository.js";
import { runAction, type Step } from "./step.js";
import { publish, wheel } from "./wheels.js";

/** One attempt at a workflow run. */
export interface Run {
  id: number;
  attempt: number;
  event: string;
  ref: string;
  sha: string;
  payload: object;
}

export interface Runner {
  workspace: string;
  env: NodeJS.ProcessEnv;
  step(inputs?: Record<string, string>, env?: NodeJS.ProcessEnv): Promise<Step>;
}

const ask = (code: string) => execFileSync(PYTHON, ["-c", code], { encoding: "utf8" }).trim();
/** The interpreter behind the project's environment, without its packages. */
export const BASE_PYTHON = ask("import os, sys; print(os.path.realpath(sys._base_executable))");
export const PYTHON_VERSION = ask("import platform; print(platform.python_version())");

export class World {
  readonly folder = temporaryFolder();
  readonly repository = new Repository(path.join(this.folder, "origin"));
  readonly github = new GitHub(this.repository.folder);
  private runs = 0;

  static async create(): Promise<World> {
    const world = new World();
    world.github.files.set("/pythons.json", "{}");
    // It has no module `IPython`, so notebooks run on the stand-in unless a test publishes the real one.
    publish(world.github, "ipython", { "ipython-9.0-py3-none-any.whl": wheel("ipython", "9.0", "") });
    await world.github.start();
    onTestFinished(() => world.github.stop());
    return world;
  }

  run(event: string, payload: object = {}, ref = "refs/heads/trunk"): Run {
    const repository = { default_branch: "trunk" };
    return {
      id: ++this.runs,
      attempt: 1,
      event,
      ref,
      sha: this.repository.tip(ref),
      payload: { repository, ...payload },
    };
  }

  push(files: Files, branch = "trunk"): Run {
    this.repository.commit(branch, files);
    return this.run("push", {}, `refs/heads/${branch}`);
  }

  /** Opens pull request 7 from a fork, or pushes to it. */
  propose(files: Files): Run {
    const head = { sha: this.repository.commit("proposal", files), label: "student:proposal" };
    const { pulls } = this.github.rest;
    // `base.sha` stays as it was at the opening, as it can on GitHub.
    const pull = { number: 7, head, base: pulls[0]?.base ?? { sha: this.repository.tip("trunk") } };
    pulls[0] = pull;
    this.repository.merge("proposal", "refs/pull/7/merge");
    return this.run("pull_request", { pull_request: pull }, "refs/pull/7/merge");
  }

  /** `commit` is what is checked out; null for nothing. */
  runner(run: Run, commit: string | null = run.sha): Runner {
    const home = fs.mkdtempSync(path.join(this.folder, "runner-"));
    const [workspace, temp] = [path.join(home, "course"), path.join(home, "temp")];
    for (const folder of [workspace, temp]) fs.mkdirSync(folder);
    fs.writeFileSync(path.join(home, "event.json"), JSON.stringify(run.payload));
    const { url, serverUrl } = this.github;
    if (commit) this.repository.checkOut(workspace, commit, `${serverUrl}/school/course`);
    const { SYSTEMROOT, PATHEXT, LD_LIBRARY_PATH, LECTRACE_VIEWER_DIR } = process.env;
    const env = {
      ...{ SYSTEMROOT, PATHEXT, LD_LIBRARY_PATH, LECTRACE_VIEWER_DIR },
      // The project's environment comes second, for uv alone.
      PATH: [path.dirname(BASE_PYTHON), path.dirname(PYTHON), process.env.PATH].join(path.delimiter),
      HOME: home,
      // The bundle starts a hundred times in these tests.
      NODE_COMPILE_CACHE: path.join(ROOT, "node_modules/.cache/node"),
      UV_CACHE_DIR: path.join(this.folder, "uv"),
      UV_DEFAULT_INDEX: `${url}/simple`,
      LECTRACE_TORCH_INDEX: `${url}/cpu`,
      UV_PYTHON_DOWNLOADS_JSON_URL: `${url}/pythons.json`,
      RUNNER_TEMP: temp,
      RUNNER_TOOL_CACHE: path.join(home, "tools"),
      GITHUB_ACTIONS: "true",
      GITHUB_WORKSPACE: workspace,
      GITHUB_REPOSITORY: "school/course",
      GITHUB_SERVER_URL: serverUrl,
      GITHUB_API_URL: `${url}/api`,
      GITHUB_EVENT_NAME: run.event,
      GITHUB_EVENT_PATH: path.join(home, "event.json"),
      GITHUB_REF: run.ref,
      GITHUB_SHA: run.sha,
      GITHUB_RUN_ID: String(run.id),
      GITHUB_RUN_ATTEMPT: String(run.attempt),
      ACTIONS_RESULTS_URL: `${url}/`,
      ACTIONS_CACHE_SERVICE_V2: "true",
      ACTIONS_RUNTIME_TOKEN: runtimeToken({ run: run.id, attempt: run.attempt, ref: run.ref }),
    };
    return {
      workspace,
      env,
      step: (inputs, more) => runAction({ token: TOKENS.write, ...inputs }, { ...env, ...more }),
    };
  }

  /** A job of one checkout and one step. */
  job(run: Run, inputs?: Record<string, string>, env?: NodeJS.ProcessEnv): Promise<Step> {
    return this.runner(run).step(inputs, env);
  }

  /** The pull request's one comment. */
  get comment(): string {
    expect(this.github.rest.comments).toHaveLength(1);
    return this.github.rest.comments[0]!.body;
  }
}

/** Shows the log if the step failed or complained. */
export async function passing(running: Promise<Step>): Promise<Step> {
  const step = await running;
  expect([step.status, ...step.errors, ...step.warnings], step.log).toEqual([0]);
  return step;
}
