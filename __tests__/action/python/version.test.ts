import path from "node:path";
import { expect, test } from "vitest";
import { accepts, requestedVersion } from "../../../src/action/python/version.js";
import { type Files, temporaryFolder } from "../../e2e/support/files.js";
import { AS_SAVED } from "./as-saved.js";

const VERSIONS = ["3.10.9", "3.11.7", "3.12.1", "3.12.4", "3.13.0"];
const requires = (range: string) => `[project]\n# Für Übungen\nrequires-python = "${range}"\n`;

function accepted(files: Files, input?: string): string {
  const root = temporaryFolder(files);
  const request = requestedVersion({ root, course: path.join(root, "term") }, input);
  return VERSIONS.filter((version) => accepts(request, version)).join(" ");
}

test("the input beats .python-version, which beats requires-python, which beats any supported version", () => {
  const files = { "term/pyproject.toml": requires("==3.11.*"), ".python-version": "3.12" };
  expect(accepted(files, "3.13")).toBe("3.13.0");
  expect(accepted(files)).toBe("3.12.1 3.12.4");
  expect(accepted({ ...files, ".python-version": "system\n" })).toBe("3.11.7");
  expect(accepted({})).toBe("3.11.7 3.12.1 3.12.4 3.13.0");
});

test("the file nearest to the course wins", () => {
  expect(
    accepted({ ".python-version": "3.12", "term/.python-version": "# Ours\n\n3.13 # default\n3.11\n" }),
  ).toBe("3.13.0");
});

test.each([
  ["3.12.x", "3.12.1 3.12.4"],
  ["Python 3.12.1", "3.12.1"],
  ["cpython@3.13", "3.13.0"],
  ["cpython-3.12.4-linux-x86_64-gnu", "3.12.4"],
  ["'3.11'", "3.11.7"],
  [">=3.12 <3.13", "3.12.1 3.12.4"],
  [">3.12.1, <3.12.5", "3.12.4"],
  ["~=3.12.2", "3.12.4"],
  [">= 3.8", "3.11.7 3.12.1 3.12.4 3.13.0"],
])("%s means %s", (input, versions) => {
  expect(accepted({}, input)).toBe(versions);
});

test("a pre-release can be asked for", () => {
  const request = requestedVersion({ root: ".", course: "." }, "3.14.0rc1");
  expect(["3.14.0rc1", "3.14.0"].map((version) => accepts(request, version))).toEqual([true, false]);
});

test.each(Object.entries(AS_SAVED))("files saved with %s ask for the same", (_, save) => {
  expect(accepted({ ".python-version": save("3.13\n") })).toBe("3.13.0");
  expect(accepted({ "pyproject.toml": save(requires(">=3.13")) })).toBe("3.13.0");
});

test("what cannot be had is refused, with where it was asked for", () => {
  expect(() => accepted({}, "3.10")).toThrow(
    'The input "python-version" asks for "3.10", but lectrace needs Python 3.11',
  );
  expect(() => accepted({ "term/.python-version": "my-env" })).toThrow(
    'term/.python-version asks for "my-env". Expected',
  );
  expect(() => accepted({ "pyproject.toml": requires("<3.11") })).toThrow(
    "requires-python in pyproject.toml",
  );
  expect(() => accepted({ "pyproject.toml": "[project]\nname = \n" })).toThrow(/^pyproject\.toml:2: /);
});
