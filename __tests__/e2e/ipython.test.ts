import { execFile, execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { pythonInEnvironment } from "../../src/action/python/interpreter.js";
import { IPYTHON } from "../../src/action/python/ipython.js";
import { PYTHON, ROOT } from "../support/python.js";
import { lecture, temporaryFolder } from "./support/files.js";
import { git } from "./support/repository.js";
import { project, publish, wheel } from "./support/wheels.js";
import { BASE_PYTHON, passing, World } from "./support/world.js";

const LEAN = { upload: "false", cache: "false" };
const CACHED = { upload: "false" };

const notebook = (source: string) =>
  JSON.stringify({
    ...{ nbformat: 4, nbformat_minor: 5, metadata: {} },
    cells: [{ cell_type: "code", source, metadata: {}, outputs: [] }],
  });
const courseOf = (source: string) => ({
  "lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]\n',
  "book.ipynb": notebook(source),
});
/** A course that fails unless it runs with these versions. */
const expecting = (ipython: string, colours: string) =>
  courseOf(`import ipython, colours\nassert (ipython.V, colours.V) == ("${ipython}", "${colours}")`);
const indexRequests = ({ github }: World) => github.requests.filter((one) => /simple|wheels/.test(one));

function release(world: World, name: string, needs: Record<string, string[]>): void {
  const files = Object.entries(needs).map(([version, needed]) => [
    `${name}-${version}-py3-none-any.whl`,
    wheel(name, version, `V = "${version}"`, needed),
  ]);
  publish(world.github, name, Object.fromEntries(files));
}

async function worldWithIndex(): Promise<World> {
  const world = await World.create();
  release(world, "ipython", { "7.0": ["colours"], "8.0": ["colours>=2"], "9.0": ["colours>=3"] });
  release(world, "colours", { "1.0": [], "2.0": [], "3.0": [] });
  release(world, "widgets", { "1.0": ["ipython<8"] });
  return world;
}

/** Gives the variables that make a new environment the runner's Python, since this machine's may have IPython. */
function emptyPython(): NodeJS.ProcessEnv {
  const VIRTUAL_ENV = temporaryFolder();
  execFileSync(BASE_PYTHON, ["-m", "venv", "--without-pip", VIRTUAL_ENV]);
  const folders = [pythonInEnvironment(VIRTUAL_ENV), PYTHON].map((python) => path.dirname(python));
  return { VIRTUAL_ENV, PATH: [...folders, process.env.PATH].join(path.delimiter) };
}

test("the action adds what the extra `notebooks` asks for", () => {
  expect(fs.readFileSync(path.join(ROOT, "pyproject.toml"), "utf8")).toContain(`notebooks = ["${IPYTHON}"]`);
});

test("a course that declares nothing gets the real IPython, and only when a lecture has to run", async () => {
  const world = await World.create();
  const wheels = temporaryFolder();
  execFileSync(PYTHON, [path.join(ROOT, "__tests__/e2e/support/repack.py"), "ipython", wheels]);
  for (const file of fs.readdirSync(wheels)) {
    const name = file.split("-")[0]!.replaceAll("_", "-");
    publish(world.github, name, { [file]: fs.readFileSync(path.join(wheels, file)) });
  }
  const course = courseOf("import traitlets, importlib.metadata as m\nm.version('ipython')");
  const found = emptyPython();
  const cold = await passing(world.job(world.push(course), CACHED, found));
  expect(cold.log).toMatch(/Added IPython \d+\.\d+/);

  world.github.requests.length = 0;
  const warm = await passing(world.job(world.push({ "README.md": "New" }), CACHED, found));
  expect([warm.outputs.reused, indexRequests(world)]).toEqual(["1", []]);
});

test("nothing is added for an unpublished notebook, for a shard without one, or with install: false", async () => {
  const world = await worldWithIndex();
  const found = emptyPython();
  await passing(
    world.job(world.push({ "a.py": lecture(["x = 1"]), "book.ipynb": notebook("1") }), LEAN, found),
  );
  const run = world.push(courseOf("1"));
  await passing(world.job(run, { ...LEAN, install: "false" }, found));
  expect(indexRequests(world)).toEqual([]);

  const added = [];
  for (const shard of ["1/2", "2/2"])
    added.push((await passing(world.job(run, { ...LEAN, shard }, found))).log.includes("Added IPython 9.0"));
  expect(added.sort()).toEqual([false, true]);
});

test("the course's versions stay, whether requirements.txt, pyproject.toml or uv.lock has them", async () => {
  const world = await worldWithIndex();
  const listed = { ...expecting("8.0", "2.0"), "requirements.txt": "colours==2.0\n" };
  expect((await passing(world.job(world.push(listed), LEAN))).log).toContain("Added IPython 8.0");

  const saved = Buffer.from(`\ufeff${project("colours<3")}`, "utf16le");
  const runner = world.runner(world.push({ "requirements.txt": null, "pyproject.toml": saved }));
  await passing(runner.step(LEAN));
  expect(git(runner.workspace, "status", "--porcelain")).toBe("?? _site/");

  const { workspace: cwd, env } = world.runner(world.push({ "pyproject.toml": project("colours") }));
  await promisify(execFile)("uv", ["lock", "--upgrade-package=colours==2.0"], { cwd, env });
  await passing(world.job(world.push({ "uv.lock": fs.readFileSync(path.join(cwd, "uv.lock")) }), LEAN));
});

test("the course's own copy of a package is not hidden by the index's", async () => {
  const world = await worldWithIndex();
  const file = "vendor/colours-3.0-py3-none-any.whl";
  const files = { "requirements.txt": `./${file}\n`, [file]: wheel("colours", "3.0", 'V = "patched"') };
  await passing(world.job(world.push({ ...expecting("9.0", "patched"), ...files }), LEAN));
});

test.each(["ipython==7.0", "widgets"])("the IPython that %s brings wins", async (line) => {
  const world = await worldWithIndex();
  const run = world.push({ ...expecting("7.0", "3.0"), "requirements.txt": line });
  expect((await passing(world.job(run, LEAN))).log).not.toContain("Added IPython");
});

test("lectrace[notebooks] brings IPython to a course without notebooks too", async () => {
  const world = await worldWithIndex();
  const files = { "a.py": lecture(["x = 1"], "import ipython"), "requirements.txt": "lectrace[notebooks]\n" };
  expect((await passing(world.job(world.push(files), LEAN, emptyPython()))).log).toContain(
    "Added IPython 9.0",
  );
});

test("the Python that was found keeps its packages, and gains none", async () => {
  const world = await worldWithIndex();
  const runner = world.runner(world.push(expecting("8.0", "2.0")));
  const found = emptyPython();
  const options = { cwd: world.folder, env: { ...runner.env, ...found } };
  const uv = (...words: string[]) => promisify(execFile)("uv", words, options);
  await uv("pip", "install", "colours==2.0");
  const step = () => runner.step(CACHED, found);
  await passing(step());
  expect((await uv("pip", "freeze")).stdout.trim()).toBe("colours==2.0");

  await uv("pip", "install", "colours==3.0");
  expect((await step()).errors[0]).toContain("AssertionError");
});

test("without IPython the build warns and goes on, and the stand-in's traces last only until it can be had", async () => {
  const world = await worldWithIndex();
  const run = world.push({ ...courseOf("1"), "requirements.txt": "colours==1.0\n" });
  const without = await world.job(run, CACHED);
  expect([without.status, without.outputs.traced, without.warnings]).toEqual([
    0,
    "1",
    [expect.stringMatching(/IPython could not be added[^]*colours/)],
  ]);
  expect((await world.job(run, CACHED)).outputs.reused).toBe("1");

  release(world, "ipython", { "9.1": ["colours"] });
  const mended = await passing(world.job(run, CACHED));
  expect([mended.outputs.traced, mended.log]).toEqual(["1", expect.stringContaining("Added IPython 9.1")]);
});

test("the base of a pull request gets an IPython that fits its own dependencies", async () => {
  const world = await worldWithIndex();
  world.push({ ...courseOf("import ipython\nprint(ipython.V)"), "requirements.txt": "colours==2.0\n" });
  await passing(world.job(world.propose({ "requirements.txt": "colours==3.0\n" }), { preview: "false" }));
  expect(world.comment).toMatch(/`8\.0.*` → `9\.0.*`/);
});

test.runIf(process.platform !== "win32")("without uv, pip adds IPython", async () => {
  const world = await worldWithIndex();
  const PATH = temporaryFolder();
  fs.writeFileSync(path.join(PATH, "python"), `#!/bin/sh\nexec "${BASE_PYTHON}" "$@"\n`, { mode: 0o755 });
  const run = world.push({ ...expecting("8.0", "2.0"), "requirements.txt": "colours==2.0\n" });
  const step = await passing(world.job(run, LEAN, { PATH, PIP_CONFIG_FILE: "/dev/null" }));
  expect(step.log).toContain("Added IPython 8.0");
});
