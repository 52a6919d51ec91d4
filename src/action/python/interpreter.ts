/** Finds a Python on the runner, or downloads one. */
import { findInPath } from "@actions/io";
import { find, findAllVersions } from "@actions/tool-cache";
import { rcompare } from "@renovatebot/pep440";
import fs from "node:fs";
import path from "node:path";
import type { Job } from "../runner/job.js";
import * as log from "../runner/log.js";
import { outputOf, runProgram } from "../runner/program.js";
import { outsideReusableWorkflow } from "../runner/workflow.js";
import { type Checkout, foldersUpward } from "./checkout.js";
import { findUv } from "./uv.js";
import { accepts, ANY_VERSION, requestedVersion, seriesFor, type VersionRequest } from "./version.js";

export interface Python {
  executable: string;
  version: string;
  /** Variables without which it does not start, or does not find the IPython that was added. */
  env: Record<string, string>;
}

const WINDOWS = process.platform === "win32";
const DESCRIBE = "import json,platform,sys; print(json.dumps([sys.executable, platform.python_version()]))";

export function pythonInEnvironment(folder: string): string {
  return path.join(folder, WINDOWS ? "Scripts/python.exe" : "bin/python");
}

export async function findPython(job: Job, request: VersionRequest): Promise<Python> {
  const names = ["python", "python3", ...seriesFor(request).map((series) => `python${series}`)];
  const python =
    (await firstThatFits(request, await onPath(names))) ??
    (await fromToolCache(request)) ??
    (await download(job, request));
  log.info(`Using Python ${python.version} at ${python.executable}. ${request.origin}.`);
  return python;
}

/** For `install: false`. Never another Python than the one that earlier steps installed packages into. */
export async function findPreparedPython(job: Job, workspace: Checkout): Promise<Python> {
  const environments = [
    process.env.VIRTUAL_ENV,
    ...foldersUpward(workspace).map((up) => path.join(up, ".venv")),
  ];
  const candidates = [
    ...environments.flatMap((folder) => (folder ? [pythonInEnvironment(folder)] : [])),
    ...(await onPath(["python", "python3"])),
  ];
  const request = job.inputs.pythonVersion
    ? requestedVersion(workspace, job.inputs.pythonVersion)
    : ANY_VERSION;
  const remedy = 'Set one up in an earlier step, or leave out "install: false".';
  for (const candidate of candidates) {
    const python = await describe(candidate);
    if (!python) continue;
    if (!accepts(request, python.version))
      throw new Error(
        `${request.origin}, but the prepared Python, ${candidate}, is ${python.version}. ${remedy}`,
      );
    log.info(`Using the prepared Python ${python.version} at ${python.executable}.`);
    return python;
  }
  throw new Error(`No Python is on PATH. ${remedy}`);
}

async function onPath(names: string[]): Promise<string[]> {
  return (await Promise.all(names.map((name) => findInPath(name)))).flat();
}

async function firstThatFits(request: VersionRequest, candidates: string[]): Promise<Python | undefined> {
  for (const candidate of candidates) {
    const python = await describe(candidate);
    if (python && accepts(request, python.version)) return python;
  }
  return undefined;
}

async function fromToolCache(request: VersionRequest): Promise<Python | undefined> {
  if (!process.env.RUNNER_TOOL_CACHE) return undefined;
  const versions = findAllVersions("Python").filter(
    (version) => /^[\d.]+$/.test(version) && accepts(request, version),
  );
  for (const version of versions.sort(rcompare)) {
    const folder = find("Python", version);
    const libraries = [path.join(folder, "lib"), process.env.LD_LIBRARY_PATH].filter(Boolean).join(":");
    const python = await describe(
      path.join(folder, WINDOWS ? "python.exe" : "bin/python"),
      process.platform === "linux" ? { LD_LIBRARY_PATH: libraries } : {},
    );
    // In a container, the host's tool cache is mounted but may be built for another C library.
    if (python) return python;
  }
  return undefined;
}

/** uv's builds run on any Linux and come with checksums, neither of which holds for `actions/python-versions`. */
async function download(job: Job, request: VersionRequest): Promise<Python> {
  log.info(`No Python on this machine fits ${request.range}. Downloading one.`);
  const { path: uv } = await findUv(job);
  const folder = path.join(process.env.RUNNER_TOOL_CACHE || job.scratch, "lectrace-python");
  const options = { cwd: job.scratch, env: { UV_PYTHON_INSTALL_DIR: folder }, show: true };
  const orSetUp = outsideReusableWorkflow(", or set one up in an earlier step");
  const failure = `${request.origin}, which could not be downloaded. Ask for a released version${orSetUp}.`;
  await outputOf(failure, uv, ["python", "install", "--no-bin", "--no-registry", request.range], options);
  const found = await outputOf(
    failure,
    uv,
    ["python", "find", "--managed-python", "--system", request.range],
    options,
  );
  const python = await describe(found.trim());
  if (!python)
    throw new Error(
      `The downloaded Python, ${found.trim()}, does not start. Choose another version or runner${orSetUp}.`,
    );
  return python;
}

/** Undefined for what only looks like a Python: a pyenv shim with no version, the Windows Store's stub. */
async function describe(candidate: string, env: Python["env"] = {}): Promise<Python | undefined> {
  if (!fs.existsSync(candidate)) return undefined;
  try {
    const { stdout } = await runProgram(candidate, ["-I", "-c", DESCRIBE], { env });
    const [executable, version] = JSON.parse(stdout.trim().split("\n").at(-1)!) as [string, string];
    // A build made between two releases ends in `+`.
    return { executable, version: version.replace(/\+$/, ""), env };
  } catch {
    return undefined;
  }
}
