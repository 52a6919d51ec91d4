/** Installs a course's dependencies into a new environment outside the workspace. */
import fs from "node:fs";
import path from "node:path";
import { messageOf } from "../errors.js";
import { type Job, scratchFolder } from "../runner/job.js";
import * as log from "../runner/log.js";
import { outputOf } from "../runner/program.js";
import { type Checkout, nameIn } from "./checkout.js";
import { type Dependencies, ON_LECTRACE } from "./dependencies.js";
import { type Python, pythonInEnvironment } from "./interpreter.js";
import { whilePlain } from "./saved-text.js";
import { findUv, indexForUv } from "./uv.js";

interface Installation {
  needs: Dependencies;
  python: Python;
  environment: string;
  run(program: string, words: string[], env?: Record<string, string>): Promise<string>;
}

export async function install(
  job: Job,
  checkout: Checkout,
  needs: Dependencies,
  python: Python,
): Promise<Python> {
  const { lock, project, requirements } = needs;
  const sources = [lock ?? project, requirements]
    .flatMap((file) => (file ? [nameIn(checkout, file)] : []))
    .join(" and ");
  log.info(`Installing the dependencies in ${sources}.`);
  const environment = scratchFolder(job, "environment");
  const run: Installation["run"] = (program, words, env) =>
    outputOf(
      `The dependencies in ${sources} could not be installed for Python ${python.version}. ` +
        'Correct them, choose another Python with "python-version", or install them yourself and set "install: false".',
      program,
      words,
      { cwd: needs.folder, env: { ...python.env, VIRTUAL_ENV: environment, ...env }, show: true },
    );
  const installation = { needs, python, environment, run };

  const uv = await findUv(job).catch((error: unknown) => {
    if (!needs.forPip) throw error;
    log.info(`Installing with pip, which is slower. ${messageOf(error)}`);
  });
  if (!uv) await withPip(installation);
  else if ((await withUv(uv, installation)).relocked && checkout.root === job.workspace) {
    const message =
      'uv.lock is out of date, so the dependencies were resolved afresh. Run "uv lock" and commit the file.';
    log.warning(message, { file: nameIn(checkout, lock!), line: 0 });
  }
  return { ...python, executable: pythonInEnvironment(environment) };
}

function withUv(program: string, { needs, python, environment, run }: Installation) {
  const { lock, project, requirements, installsProject } = needs;
  const uv = (...words: string[]) =>
    run(program, [...words, "--no-python-downloads", "--no-progress", "--color=never"], {
      UV_PROJECT_ENVIRONMENT: environment,
    });

  return whilePlain(needs.files, async () => {
    await uv("venv", "--quiet", "--no-project", "--python", python.executable, environment);
    let relocked = false;
    if (lock) {
      const before = fs.readFileSync(lock);
      const leftOut = [
        "--no-dev",
        "--no-install-package=lectrace",
        ...(installsProject ? [] : ["--no-install-project"]),
      ];
      await uv("sync", "--python", python.executable, ...leftOut);
      relocked = !fs.readFileSync(lock).equals(before);
    }
    const wanted = [
      ...(project && !lock ? (installsProject ? ["--editable", "."] : ["-r", "pyproject.toml"]) : []),
      ...(requirements ? ["-r", "requirements.txt"] : []),
    ];
    if (wanted.length === 0) return { relocked };
    // The action brings its own lectrace, of a version that the index may not have.
    const excludes = path.join(environment, "excludes.txt");
    fs.writeFileSync(excludes, "lectrace\n");
    await uv(
      "pip",
      "install",
      "--python",
      pythonInEnvironment(environment),
      "--excludes",
      path.relative(needs.folder, excludes),
      ...wanted,
    );
    return { relocked };
  });
}

/** For a runner that cannot reach uv, but has the wheels or a mirror in pip's own settings. */
async function withPip({ needs, python, environment, run }: Installation): Promise<void> {
  const index = indexForUv();
  const pip = (...words: string[]) =>
    run(
      pythonInEnvironment(environment),
      ["-I", "-m", "pip", "install", "--disable-pip-version-check", "--no-input", ...words],
      index ? { PIP_INDEX_URL: index } : {},
    );
  const wanted = [...(needs.forPip ?? []), ...(needs.requirements ? ["-r", "requirements.txt"] : [])];

  await run(python.executable, ["-I", "-m", "venv", environment]);
  await whilePlain(
    needs.files,
    async () => {
      if (wanted.length > 0) await pip(...wanted);
      if (needs.installsProject) await pip("--no-deps", "--editable", ".");
    },
    (text, file) => (file.endsWith(".toml") ? text : withoutLectrace(text)),
  );
}

function withoutLectrace(requirements: string): string {
  // A line that ends in a backslash goes on, as before each `--hash`.
  const lines = requirements.split(/(?<!\\)\n/);
  return lines.map((line) => (ON_LECTRACE.test(line) ? "" : line)).join("\n");
}
