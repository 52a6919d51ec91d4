/** Installs a course's dependencies into a new environment outside the workspace. */
import path from "node:path";
import { nameFrom } from "../building/publishing.js";
import { messageOf } from "../errors.js";
import { type Job, scratchFolder } from "../runner/job.js";
import * as log from "../runner/log.js";
import { outputOf } from "../runner/program.js";
import { courseInRepository } from "../runner/repository.js";
import { type Checkout, nameIn } from "./checkout.js";
import { type Dependencies, ON_LECTRACE } from "./dependencies.js";
import { NO_GROUPS } from "./groups.js";
import { type Python, pythonInEnvironment } from "./interpreter.js";
import { whilePlain } from "./saved-text.js";
import { findUv, indexForUv } from "./uv.js";
import { type Installation, UvInstallation } from "./uv-installation.js";

export async function install(
  job: Job,
  checkout: Checkout,
  needs: Dependencies,
  python: Python,
  cpuTorch: boolean,
): Promise<Python> {
  const { lock, project, requirements } = needs;
  const sources = [lock ?? project, requirements]
    .flatMap((file) => (file ? [nameIn(checkout, file)] : []))
    .join(" and ");
  log.info(`Installing the dependencies in ${sources}.`);
  const uv = await findUv(job, needs.uvVersion).catch((error: unknown) => {
    if (!needs.forPip) throw error;
    log.info(`Installing with pip, which is slower. ${messageOf(error)}`);
  });

  const attempt = async (needs: Dependencies): Promise<Python> => {
    const environment = scratchFolder(job, "environment");
    const run: Installation["run"] = (program, words, { env, show = true } = {}) =>
      outputOf(
        `The dependencies in ${sources} could not be installed for Python ${python.version}. Correct them, ` +
          'choose another Python with "python-version", or name the system packages that they need in "apt-packages".',
        program,
        words,
        { cwd: needs.folder, env: { ...python.env, VIRTUAL_ENV: environment, ...env }, show },
      );
    const installation = { needs, python, environment, run };
    if (!uv) await withPip(installation);
    else if (
      (await new UvInstallation(uv, installation, cpuTorch).run()).relocked &&
      checkout.root === job.workspace
    ) {
      const message =
        'uv.lock is out of date, so the dependencies were resolved afresh. Run "uv lock" and commit the file.';
      log.warning(message, {
        file: path.posix.join(courseInRepository(job), nameFrom(checkout.course, lock!)),
        line: 0,
      });
    }
    return { ...python, executable: pythonInEnvironment(environment) };
  };

  return attempt(needs).catch(async (error: unknown) => {
    if (needs.groups.requirements.length === 0) throw error;
    // Such groups often hold tools that no lecture imports, so they do not get to stop a build.
    const without = await attempt({ ...needs, groups: NO_GROUPS });
    log.warning(
      `The default dependency groups in ${nameIn(checkout, project!)} could not be installed, so lectures run ` +
        "without them. The log has the reason. Correct them, or set default-groups = [] under [tool.uv].",
    );
    return without;
  });
}

/** For a runner that cannot reach uv, but has the wheels or a mirror in pip's own settings. */
async function withPip({ needs, python, environment, run }: Installation): Promise<void> {
  const index = indexForUv();
  const pip = (...words: string[]) =>
    run(
      pythonInEnvironment(environment),
      ["-I", "-m", "pip", "install", "--disable-pip-version-check", "--no-input", ...words],
      { env: index ? { PIP_INDEX_URL: index } : {} },
    );
  const wanted = [
    ...(needs.forPip ?? []),
    ...needs.groups.requirements,
    ...(needs.requirements ? ["-r", needs.requirements] : []),
  ];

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
