import path from "node:path";
import { expect, test } from "vitest";
import { readDependencies } from "../../../src/action/python/dependencies.js";
import { type Files, temporaryFolder } from "../../e2e/support/files.js";
import { AS_SAVED } from "./as-saved.js";

const PROJECT = '[project]\nname = "course"\ndependencies = ["numpy"]\n';
const PACKAGED = `${PROJECT}[build-system]\nrequires = ["hatchling"]\n`;

function read(files: Files) {
  const root = temporaryFolder(files);
  return readDependencies({ root, course: path.join(root, "term") });
}

const retraces = (files: Files, edit: Files) =>
  read(files)!.fingerprint !== read({ ...files, ...edit })!.fingerprint;

test("the nearest folder that declares dependencies counts, and settings for tools declare none", () => {
  expect(read({ "term/pyproject.toml": "[tool.ruff]\n" })).toBeUndefined();
  const found = read({ "term/pyproject.toml": "[tool.ruff]\n", "requirements.txt": "numpy\n" })!;
  expect(path.basename(found.folder)).not.toBe("term");
  expect(
    read({ "term/pyproject.toml": PROJECT, "requirements.txt": "torch\n" })!.requirements,
  ).toBeUndefined();
});

test("the project itself is installed only if lectures could not import it otherwise", () => {
  expect(read({ "term/pyproject.toml": PACKAGED })!.installsProject).toBe(false);
  expect(read({ "term/pyproject.toml": PACKAGED, "term/src/lib.py": "" })!.installsProject).toBe(true);
  expect(read({ "pyproject.toml": PACKAGED })!.installsProject).toBe(true);
  expect(read({ "pyproject.toml": PROJECT })!.installsProject).toBe(false);
});

test("lectrace itself is never installed: not by its address, nor as the project around the examples", () => {
  expect(read({ "pyproject.toml": PACKAGED.replace("course", "lectrace") })).toBeUndefined();
  for (const line of [
    "git+https://github.com/lectrace/action@v1",
    "lectrace @ git+https://github.com/lectrace/action",
  ])
    expect(read({ "requirements.txt": line })!.empty, line).toBe(true);
});

test("the default groups count, but alone they hide no dependencies above", () => {
  const groups = '[dependency-groups]\nDev = ["a"]\ndocs = ["b", { include-group = "dev" }]\n';
  const wanted = (more: string) => read({ "pyproject.toml": groups + more })?.groups.requirements;
  expect(wanted("")).toEqual(["a"]);
  expect(wanted('[tool.uv]\ndefault-groups = "all"\ndev-dependencies = ["c"]')).toEqual(["c", "a", "b"]);
  expect(wanted("[tool.uv]\ndefault-groups = []")).toBeUndefined();
  expect(read({ "term/pyproject.toml": groups, "requirements.txt": "numpy" })!.declared).toEqual(["numpy"]);
});

test.each<[Files, boolean]>([
  [{ "requirements.txt": "torch" }, false],
  [{ "requirements.txt": "-r more.txt", "more.txt": "--index-url https://example.invalid\ntorch" }, true],
  [{ "requirements.txt": "torch", "uv.toml": '[pip]\ntorch-backend = "auto"' }, true],
  [{ "pyproject.toml": `${PROJECT}[[tool.uv.index]]\nurl = "x"` }, true],
  [{ "pyproject.toml": `${PROJECT}[[tool.uv.index]]\nurl = "x"\nexplicit = true` }, false],
  [{ "pyproject.toml": `${PROJECT}[tool.uv.sources]\ntorch = { index = "x" }` }, true],
])("whether %j chooses where torch comes from: %s", (files, expected) => {
  expect(read(files)!.choosesTorch).toBe(expected);
});

test.each<[string, Files, Files]>([
  [
    "a default group",
    { "pyproject.toml": PROJECT },
    { "pyproject.toml": `${PROJECT}[dependency-groups]\ndev = ["a"]` },
  ],
  ["a dependency", { "pyproject.toml": PROJECT }, { "pyproject.toml": PROJECT.replace("numpy", "numpy<2") }],
  ["the lock", { "pyproject.toml": PROJECT, "uv.lock": "version = 1" }, { "uv.lock": "version = 2" }],
  ["uv's settings", { "requirements.txt": "numpy" }, { "uv.toml": 'resolution = "lowest"' }],
  [
    "an included file",
    { "requirements.txt": "-r a/b.txt", "a/b.txt": "-c c.txt\n-r ../requirements.txt" },
    { "a/c.txt": "numpy<2" },
  ],
  [
    "a folder of wheels",
    { "requirements.txt": "--find-links wheels\nlib", "wheels/lib-1.whl": "1" },
    { "wheels/lib-2.whl": "2" },
  ],
  [
    "an editable package outside the course",
    { "term/requirements.txt": "-e ../lib[all]", "lib/a.py": "1" },
    { "lib/a.py": "2" },
  ],
  [
    "a copied package inside the course",
    { "term/requirements.txt": "./lib", "term/lib/a.py": "1" },
    { "term/lib/a.py": "2" },
  ],
  [
    "a path source",
    { "pyproject.toml": `${PROJECT}[tool.uv.sources]\nlib = { path = "lib" }`, "lib/a.py": "1" },
    { "lib/a.py": "2" },
  ],
  ["the package around the course", { "pyproject.toml": PACKAGED, "lib/a.py": "1" }, { "lib/a.py": "2" }],
])("editing %s makes every trace stale", (_, files, edit) => {
  expect(retraces(files, edit)).toBe(true);
});

test.each<[string, Files, Files]>([
  [
    "a tool's settings",
    { "pyproject.toml": PROJECT },
    { "pyproject.toml": `${PROJECT}[tool.ruff]\nline-length = 9` },
  ],
  ["a comment", { "requirements.txt": "numpy" }, { "requirements.txt": "# Arrays\n\nnumpy  # too\n" }],
  [
    "a folder named like a package",
    { "requirements.txt": "numpy", "numpy/a.py": "1" },
    { "numpy/a.py": "2" },
  ],
  [
    "a lecture or README in a package",
    { "pyproject.toml": PACKAGED, "term/a.py": "1" },
    { "term/a.py": "2", "README.md": "" },
  ],
  ["the workflow of a package", { "pyproject.toml": PACKAGED }, { ".github/workflows/a.yml": "" }],
])("editing %s does not", (_, files, edit) => {
  expect(retraces(files, edit)).toBe(false);
});

test.each(Object.entries(AS_SAVED))("files saved with %s declare the same", (_, save) => {
  const [requirements, project] = ["# Für Übungen\nnumpy>=2\nsympy\n", `# Für Übungen\n${PROJECT}`];
  const clean = { "requirements.txt": requirements, "pyproject.toml": project };
  expect(retraces(clean, { "requirements.txt": save(requirements), "pyproject.toml": save(project) })).toBe(
    false,
  );
});
