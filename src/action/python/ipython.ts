/** Adds IPython for a course's notebooks, in a folder of its own, so that no environment changes. */
import { valid } from "@renovatebot/pep440";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf } from "../errors.js";
import { type Job, scratchFolder } from "../runner/job.js";
import * as log from "../runner/log.js";
import { outputOf } from "../runner/program.js";
import { type Dependencies, nameOf } from "./dependencies.js";
import type { Python } from "./interpreter.js";
import { whilePlain } from "./saved-text.js";
import { findUv, indexForUv } from "./uv.js";

/** The same as the extra `notebooks` in pyproject.toml. */
export const IPYTHON = "ipython>=8";

/** In reverse, so that of two copies of a package the one that Python imports is listed. */
const LIST_PACKAGES =
  "import importlib.metadata as m, json, sys; " +
  "print(json.dumps([sys.path, {d.name: d.version for d in [*m.distributions()][::-1]}]))";

/** Undefined, after a warning, if IPython cannot be had. */
export async function withIPython(
  job: Job,
  python: Python,
  declared?: Dependencies,
): Promise<Python | undefined> {
  const run = (program: string, words: string[], env = {}) =>
    outputOf("The reason:", program, words, {
      // The course's settings for uv, such as its index, hold here too.
      cwd: declared?.folder ?? job.scratch,
      env: { ...python.env, ...env },
    });
  try {
    const listing = (await run(python.executable, ["-P", "-c", LIST_PACKAGES])).trim().split("\n").at(-1)!;
    const [folders, versions] = JSON.parse(listing) as [string[], Record<string, string>];
    if (Object.keys(versions).map(nameOf).includes("ipython")) return python;

    const target = scratchFolder(job, "ipython");
    // Ubuntu's own packages have versions such as 0.23ubuntu1, which no installer reads.
    const pins = Object.entries(versions).filter(([, version]) => valid(version));
    const constraints = path.join(target, "constraints.txt");
    fs.writeFileSync(constraints, pins.map(([name, version]) => `${name}==${version}\n`).join(""));
    // uv splits this flag's value at spaces, which an address does not have.
    const words = ["pip", "install", `--target=${target}`, `-c${pathToFileURL(constraints).href}`, IPYTHON];
    const uv = await findUv(job, declared?.uvVersion).catch(() => undefined);
    const index = indexForUv();
    await whilePlain(declared?.files ?? [], () =>
      uv
        ? run(uv.path, [...words, `--python=${python.executable}`, "--color=never"])
        : run(python.executable, ["-I", "-m", ...words, "--no-input"], index ? { PIP_INDEX_URL: index } : {}),
    );
    // The folder comes early on Python's path, so a second copy of a package would hide the course's own.
    for (const name of fs.readdirSync(target))
      if (folders.some((folder) => fs.existsSync(path.join(folder, name))))
        fs.rmSync(path.join(target, name), { recursive: true });
    const version = /^ipython-(.+)\.dist-info$/m.exec(fs.readdirSync(target).join("\n"))?.[1];
    log.info(
      `Added IPython ${version} for notebooks. To choose its version, declare ipython as a dependency.`,
    );
    return { ...python, env: { ...python.env, PYTHONPATH: target } };
  } catch (error) {
    log.warning(
      "IPython could not be added, so notebooks run on lectrace's stand-in for it. Run the job again, " +
        `or declare an ipython that fits the course's other dependencies. ${messageOf(error)}`,
    );
    return undefined;
  }
}
