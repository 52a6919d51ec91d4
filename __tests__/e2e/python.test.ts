import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import * as tar from "tar";
import { expect, test } from "vitest";
import { PYTHON } from "../support/python.js";
import { lecture, temporaryFolder, writeFiles } from "./support/files.js";
import { BASE_PYTHON, passing, PYTHON_VERSION, World } from "./support/world.js";

const POSIX = process.platform !== "win32";
const UV = path.join(path.dirname(PYTHON), "uv");
const SERIES = PYTHON_VERSION.split(".", 2).join(".");
const COURSE = { "a.py": lecture(["x = 1"]) };

/** A `PATH` with these programs and no Python. */
function pathWith(programs: Record<string, string> = {}): string {
  const folder = temporaryFolder();
  for (const [name, target] of Object.entries(programs)) fs.symlinkSync(target, path.join(folder, name));
  return folder;
}

test.runIf(POSIX)("the tool cache serves a version that PATH lacks, if its copy is complete", async () => {
  const world = await World.create();
  const runner = world.runner(world.push({ ...COURSE, ".python-version": `${SERIES}\n` }));
  const install = (version: string) => {
    const folder = path.join(runner.env.RUNNER_TOOL_CACHE!, "Python", version, process.arch);
    fs.mkdirSync(path.join(folder, "bin"), { recursive: true });
    fs.symlinkSync(BASE_PYTHON, path.join(folder, "bin/python"));
    return folder;
  };
  const complete = install(PYTHON_VERSION);
  fs.writeFileSync(`${complete}.complete`, "");
  install(`${SERIES}.98`);
  const PATH = writeFiles(pathWith(), { python: "#!/bin/sh\nexit 127\n" });
  fs.chmodSync(path.join(PATH, "python"), 0o755);

  const step = await passing(runner.step({ cache: "false" }, { PATH }));
  expect(step.log).toContain(
    `Using Python ${PYTHON_VERSION} at ${complete}/bin/python. .python-version asks for "${SERIES}".`,
  );
});

test.runIf(POSIX)("a Python is downloaded when the runner has none that fits", async () => {
  const world = await World.create();
  // An installation that hands over to this machine's interpreter.
  const build = temporaryFolder({ [`python/lib/python${SERIES}/.keep`]: "" });
  const launcher = path.join(build, `python/bin/python${SERIES}`);
  writeFiles(build, { [path.relative(build, launcher)]: `#!/bin/sh\nexec "${BASE_PYTHON}" "$@"\n` });
  fs.chmodSync(launcher, 0o755);
  fs.copyFileSync(
    execFileSync(BASE_PYTHON, ["-c", SYSCONFIG], { encoding: "utf8" }).trim(),
    path.join(build, `python/lib/python${SERIES}/_sysconfigdata__test.py`),
  );
  tar.create({ file: path.join(build, "python.tar.gz"), cwd: build, gzip: true, sync: true }, ["python"]);
  const archive = fs.readFileSync(path.join(build, "python.tar.gz"));
  const [major, minor, patch] = PYTHON_VERSION.split(".").map(Number);
  const download = {
    ...{
      name: "cpython",
      os: process.platform,
      libc: process.platform === "linux" ? "gnu" : "none",
      major,
      minor,
      patch,
    },
    arch: { family: process.arch === "x64" ? "x86_64" : "aarch64" },
    url: `${world.github.url}/python.tar.gz`,
    sha256: createHash("sha256").update(archive).digest("hex"),
  };
  world.github.files.set("/python.tar.gz", archive).set("/pythons.json", JSON.stringify({ download }));

  const runner = world.runner(world.push(COURSE));
  const PATH = pathWith({ uv: UV });
  const step = await passing(runner.step({ "python-version": SERIES, cache: "false" }, { PATH }));
  expect(world.github.requests).toContain("GET /python.tar.gz");
  expect(step.outputs.traced).toBe("1");

  const unreleased = await runner.step({ "python-version": "3.39" }, { PATH });
  expect(unreleased.errors[0]).toContain('"python-version" asks for "3.39", which could not be downloaded');
});

const SYSCONFIG =
  "import importlib, sysconfig; print(importlib.import_module(sysconfig._get_sysconfigdata_name()).__file__)";

test("install: false runs lectures in the environment that earlier steps prepared", async () => {
  const world = await World.create();
  const runner = world.runner(
    world.push({
      "a.py": lecture(["text('# ' + prepared.NAME)"], "import prepared"),
      "requirements.txt": "absent\n",
    }),
  );
  const environment = path.join(runner.workspace, ".venv");
  spawnSync(BASE_PYTHON, ["-m", "venv", "--without-pip", environment]);
  writeFiles(path.join(environment, POSIX ? `lib/python${SERIES}` : "Lib"), {
    "site-packages/prepared.py": "NAME = 'Ready'",
  });

  const step = await passing(runner.step({ install: "false" }));
  expect(step.summary).toContain("| Ready |");
  const mismatch = await runner.step({ install: "false", "python-version": "3.39" });
  expect(mismatch.errors[0]).toMatch(/asks for "3.39", but the prepared Python, .*\.venv.*, is 3\./);
});
