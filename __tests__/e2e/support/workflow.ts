/** Walks through the reusable workflow's file, running the real action and standing in for the two others it uses. */
import fs from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { ROOT } from "../../support/python.js";
import { TOKENS } from "../github/messages.js";
import { type Contexts, evaluate, interpolate } from "./expressions.js";
import { runStep } from "./step.js";
import type { Run, World } from "./world.js";

export interface WorkflowJob {
  if?: string;
  "runs-on": string;
  needs?: string | string[];
  permissions?: Record<string, string>;
  strategy?: { matrix: { shard: string } };
  env?: Record<string, string>;
  outputs?: Record<string, string>;
  steps: {
    id?: string;
    name?: string;
    shell?: string;
    if?: string;
    uses?: string;
    run?: string;
    with?: Record<string, unknown>;
    env?: Record<string, string>;
  }[];
}

export interface Workflow {
  on: {
    workflow_call: Record<"inputs" | "outputs", Record<string, { description: string; default?: unknown }>>;
  };
  env: Record<string, string>;
  jobs: Record<string, WorkflowJob>;
}

export interface Outcome {
  result: "success" | "failure" | "skipped";
  outputs: Record<string, string>;
  errors: string[];
}

export const REUSABLE = parse(
  fs.readFileSync(path.join(ROOT, ".github/workflows/lectures.yml"), "utf8"),
) as Workflow;

/** `kept` are the jobs that a re-run does not repeat. */
export async function callWorkflow(
  world: World,
  run: Run,
  given: object = {},
  kept: Record<string, Outcome> = {},
) {
  const defaults = Object.entries(REUSABLE.on.workflow_call.inputs).map(([name, input]) => [
    name,
    input.default,
  ]);
  const github = { event_name: run.event, ref: run.ref, run_attempt: run.attempt, event: run.payload };
  const outcomes = { ...kept };
  for (const [name, job] of Object.entries(REUSABLE.jobs)) {
    if (name in kept) continue;
    const needs = Object.fromEntries([job.needs ?? []].flat().map((need) => [need, outcomes[need]!]));
    const contexts = { github, needs, inputs: { ...Object.fromEntries(defaults), wait: 0, ...given } };
    const mayStart =
      job.if?.includes("cancelled()") || Object.values(needs).every(({ result }) => result === "success");
    const outcome: Outcome = (outcomes[name] = { result: "skipped", outputs: {}, errors: [] });
    if (!mayStart || !evaluate(job.if ?? "true", contexts)) continue;
    const shards = job.strategy
      ? (evaluate(job.strategy.matrix.shard.slice(3, -2), contexts) as number[])
      : [null];
    for (const shard of shards) await runJob(world, run, job, { ...contexts, matrix: { shard } }, outcome);
    outcome.result = outcome.errors.length > 0 ? "failure" : "success";
  }
  return outcomes;
}

async function runJob(
  world: World,
  run: Run,
  job: WorkflowJob,
  outer: Contexts,
  outcome: Outcome,
): Promise<void> {
  const runner = world.runner(run, null);
  const token = Object.values(job.permissions ?? {}).includes("write") ? TOKENS.write : TOKENS.read;
  const steps: Record<string, { outputs: Record<string, string> }> = {};
  const contexts = {
    ...outer,
    steps,
    job: { workflow_repository: "lectrace/action", workflow_sha: "own-commit" },
  };
  let actionFolder: string | undefined;
  for (const step of job.steps.filter((one) => evaluate(one.if ?? "true", contexts))) {
    const inputs = interpolate(step.with, contexts);
    if (step.uses?.startsWith("actions/checkout@")) {
      if (!inputs.repository)
        world.repository.checkOut(runner.workspace, run.sha, `${world.github.serverUrl}/school/course`);
      else if (inputs.repository === "lectrace/action" && inputs.ref === "own-commit") {
        actionFolder = `./${inputs.path}`;
        fs.cpSync(path.join(ROOT, "examples"), path.join(runner.workspace, actionFolder, "examples"), {
          recursive: true,
        });
      }
    } else if (step.uses?.startsWith("actions/deploy-pages@")) {
      world.github.pages.deploy(run.id, inputs.artifact_name!);
      steps[step.id!] = { outputs: { page_url: world.github.pages.url } };
    } else {
      if (!step.run && step.uses !== actionFolder) throw new Error(`${step.uses} has not been checked out`);
      const done = await (step.run
        ? runStep("bash", ["-eo", "pipefail", "-c", step.run], {
            ...runner.env,
            ...interpolate(step.env, contexts),
          })
        : runner.step({ token, ...inputs }, REUSABLE.env));
      steps[step.id ?? ""] = done;
      if (done.status === 0) continue;
      outcome.errors.push(done.errors.at(-1) ?? done.log);
      break;
    }
  }
  outcome.outputs = interpolate(job.outputs, contexts);
}
