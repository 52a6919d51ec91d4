import fs from "node:fs";
import path from "node:path";
import type { Checkout } from "../python/checkout.js";
import { checkRequirementsInput, readDependencies } from "../python/dependencies.js";
import { install } from "../python/install.js";
import { findPreparedPython, findPython, type Python } from "../python/interpreter.js";
import { withIPython } from "../python/ipython.js";
import { installSystemPackages } from "../python/system-packages.js";
import { prefersCpuTorch } from "../python/torch.js";
import { requestedVersion } from "../python/version.js";
import type { Job } from "../runner/job.js";
import * as log from "../runner/log.js";
import { outsideReusableWorkflow } from "../runner/workflow.js";
import { askBuilder, type Built } from "./builder.js";

export interface Destination {
  /** Undefined leaves each to the builder. */
  cache: string | undefined;
  output: string | undefined;
}

export function workspaceOf(job: Job): Checkout {
  const course = path.join(job.workspace, job.course);
  if (fs.statSync(course, { throwIfNoEntry: false })?.isDirectory()) return { root: job.workspace, course };
  const parent = path.dirname(course);
  const siblings = fs.statSync(parent, { throwIfNoEntry: false })?.isDirectory()
    ? fs.readdirSync(parent)
    : [];
  const respelt = siblings.find(
    (name) => name !== path.basename(course) && name.toLowerCase() === path.basename(course).toLowerCase(),
  );
  throw new Error(
    `The input "path" is ${JSON.stringify(job.inputs.path)}, but ${job.workspace} has no such folder. ` +
      (respelt
        ? `Letter case counts here: write ${JSON.stringify(respelt)}.`
        : `Give the folder that holds the lectures${outsideReusableWorkflow(", and run actions/checkout first")}.`),
  );
}

export function pythonFor(job: Job, checkout: Checkout): Promise<Python> {
  return job.inputs.install
    ? findPython(job, requestedVersion(checkout, job.inputs.pythonVersion))
    : findPreparedPython(job, workspaceOf(job));
}

/** Builds one checkout of the course, installing its dependencies only if a lecture has to run. */
export async function buildCourse(
  job: Job,
  checkout: Checkout,
  python: Python,
  to: Destination,
): Promise<Built> {
  const { lectures, shard, rebuild, requirements, aptPackages } = job.inputs;
  // The base of the pull request that adds the file does not have it.
  if (requirements && checkout.root === job.workspace) checkRequirementsInput(checkout, requirements);
  const declared = job.inputs.install ? readDependencies(checkout, requirements) : undefined;
  const needs = declared?.empty ? undefined : declared;
  const cpuTorch = needs !== undefined && !needs.choosesTorch && (await prefersCpuTorch(job.inputs));
  const installs = needs !== undefined || aptPackages.length > 0;
  const environment = [needs?.fingerprint, cpuTorch, ...aptPackages].join(" ");
  const words = [
    "build",
    ...lectures.map((glob) => `--lectures=${glob}`),
    ...(shard ? [`--shard=${shard.index}/${shard.count}`] : []),
    ...(to.cache ? [`--cache-dir=${to.cache}`] : []),
    ...(to.output ? [`--output=${to.output}`] : []),
    ...(installs && job.inputs.install ? [`--environment=${environment}`] : []),
    // The base may then reuse what the workspace has just traced afresh.
    ...(rebuild && checkout.root === job.workspace ? ["--no-incremental"] : []),
  ];
  if (!installs && !job.inputs.install) return askBuilder(python, checkout.course, words);

  const plan = await askBuilder(python, checkout.course, [...words, "--dry-run"], false);
  const wantsIPython = job.inputs.install && (plan.notebooks || declared?.asksForIPython);
  if (allReused(plan)) {
    if (installs || wantsIPython) log.info("Every trace is reused, so nothing is installed.");
    return askBuilder(python, checkout.course, words);
  }
  await installSystemPackages(job);
  const prepared = needs ? await install(job, checkout, needs, python, cpuTorch) : python;
  if (!wantsIPython) return askBuilder(prepared, checkout.course, words);

  const completed = await withIPython(job, prepared, declared);
  // The next dry run must find IPython's traces without installing it, and must not find the stand-in's.
  const key = `--environment=${plan.environment}${completed ? "" : " without IPython"}`;
  return askBuilder(completed ?? prepared, checkout.course, [...words, key]);
}

export function allReused(built: Built): boolean {
  return built.lectures.every(({ status }) => status === "reused");
}
