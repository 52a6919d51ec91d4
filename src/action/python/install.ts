/** Installs a course's dependencies into a new environment outside the workspace. */
import fs from "node:fs";
import path from "node:path";
import { type Job, scratchFolder } from "../runner/job.js";
import * as log from "../runner/log.js";
import { outputOf } from "../runner/program.js";
import { type Checkout, nameIn } from "./checkout.js";
import type { Dependencies } from "./dependencies.js";
import { type Python, pythonInEnvironment } from "./interpreter.js";
import { whilePlain } from "./saved-text.js";
import { findUv } from "./uv.js";

export async function install(
  job: Job,
  checkout: Checkout,
  needs: Dependencies,
  python: Python,
): Promise<Python> {
  const { lock, project, requirements, installsProject } = needs;
  const sources = [lock ?? project, requirements]
    .flatMap((file) => (file ? [nameIn(checkout, file)] : []))
    .join(" and ");
  log.info(`Installing the dependencies in ${sources}.`);
  const program = await findUv(job);
  const environment = scratchFolder(job, "environment");
  const installed = { ...python, executable: pythonInEnvironment(environment) };
  const uv = (...words: string[]) =>
    outputOf(
      `The dependencies in ${sources} could not be installed for Python ${python.version}. ` +
        'Correct them, choose another Python with "python-version", or install them yourself and set "install: false".',
      program,
      [...words, "--no-python-downloads", "--no-progress", "--color=never"],
      {
        cwd: needs.folder,
        env: { ...python.env, UV_PROJECT_ENVIRONMENT: environment, VIRTUAL_ENV: environment },
        show: true,
      },
    );

  await whilePlain(needs.files, async () => {
    await uv("venv", "--quiet", "--no-project", "--python", python.executable, environment);
    if (lock) {
      const before = fs.readFileSync(lock);
      const leftOut = [
        "--no-dev",
        "--no-install-package=lectrace",
        ...(installsProject ? [] : ["--no-install-project"]),
      ];
      await uv("sync", "--python", python.executable, ...leftOut);
      if (!fs.readFileSync(lock).equals(before) && checkout.root === job.workspace) {
        const message =
          'uv.lock is out of date, so the dependencies were resolved afresh. Run "uv lock" and commit the file.';
        log.warning(message, { file: nameIn(checkout, lock), line: 0 });
      }
    }
    const wanted = [
      ...(project && !lock ? (installsProject ? ["--editable", "."] : ["-r", "pyproject.toml"]) : []),
      ...(requirements ? ["-r", "requirements.txt"] : []),
    ];
    if (wanted.length === 0) return;
    // The action brings its own lectrace, of a version that the index may not have.
    const excludes = path.join(job.scratch, "excludes.txt");
    fs.writeFileSync(excludes, "lectrace\n");
    await uv(
      "pip",
      "install",
      "--python",
      installed.executable,
      "--excludes",
      path.relative(needs.folder, excludes),
      ...wanted,
    );
  });
  return installed;
}
