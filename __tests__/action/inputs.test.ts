import { afterEach, expect, test, vi } from "vitest";
import { readInputs } from "../../src/action/inputs.js";
import { ACTION } from "../e2e/support/step.js";

function read(given: Record<string, string | undefined>) {
  for (const name of Object.keys(ACTION.inputs)) vi.stubEnv(`INPUT_${name.toUpperCase()}`, given[name] ?? "");
  return readInputs();
}

afterEach(() => vi.unstubAllEnvs());

test("an empty input means the default that action.yml gives", () => {
  const defaults = Object.fromEntries(
    Object.entries(ACTION.inputs).map(([name, input]) => [name, input.default]),
  );
  expect(read({})).toEqual(read({ ...defaults, token: "" }));
});

test("every input of action.yml is read, and no other", () => {
  const names = Object.keys(read({})).map((key) =>
    key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
  );
  expect(names.sort()).toEqual(Object.keys(ACTION.inputs).sort());
});

test("case, stray spaces and backslashes are forgiven", () => {
  expect(
    read({ cache: " FALSE\n", rebuild: "Yes", mode: "Build ", shard: " 2 / 3", path: ".\\term 1\\" }),
  ).toMatchObject({
    cache: false,
    rebuild: true,
    mode: "build",
    shard: { index: 2, count: 3 },
    path: "term 1",
  });
});

test("globs are separated by lines or commas, but not by spaces or inside brackets", () => {
  expect(read({ lectures: "week 1/*.py , b.py\r\n\n  c[1,2].py," }).lectures).toEqual([
    "week 1/*.py",
    "b.py",
    "c[1,2].py",
  ]);
});

test.each([
  ["install", "ture", "true or false"],
  ["mode", "deploy", "one of build, merge, comment, verify"],
  ["shard", "2", "a part and the number of parts"],
  ["shard", "0/2", "a part and the number of parts"],
  ["shard", "3/2", "a part and the number of parts"],
  ["wait", "-1", "a number of seconds"],
  ["digest", "sha256:ab", "the digest output"],
  ["digest", "ab", "a digest only when mode is verify"],
  ["artifact-name", "a/b", "a name without"],
  ["torch-backend", "cu128", "one of auto, cpu, default"],
  ["apt-packages", "graphviz; reboot", "names of packages"],
  ["apt-packages", "-o=Debug::x", "names of packages"],
  ["apt-packages", "./local.deb", "names of packages"],
  ["apt-packages", "python3-", "names of packages"],
  ["path", "a\nb", "one folder"],
])("%s: %j is refused by name", (name, value, expected) => {
  expect(() => read({ [name]: value })).toThrow(
    `The input "${name}" is ${JSON.stringify(value)}. Expected ${expected}`,
  );
});

test("a shard makes sense only for a build", () => {
  expect(() => read({ shard: "1/2", mode: "merge" })).toThrow("no shard when mode is merge");
});
