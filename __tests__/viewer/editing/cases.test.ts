/** The reference lectures give the same trace under Pyodide, whose Python is 3.14, as in a build. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { code, notebook } from "../../support/notebooks.js";
import { ROOT } from "../../support/python.js";
import { buildEditable, type Built, runInPyodide } from "./pyodide.js";

const CASES = path.join(ROOT, "__tests__/fixtures/cases");
/** The builder offers no editing of these. Nor can it of those that need a compiled package. */
const NOT_IN_A_BROWSER = [
  "syntax_error",
  "syntax_error_is_the_lesson",
  "thread_nonlocal_lost",
  "removed_cells",
];
/** Their values hold random numbers, or an error's number, which WebAssembly has others of. */
const OTHER_VALUES = ["stepover_in_helper", "data_beside_it", "data_beside_it_is_missed"];
/** What it shows depends on how deep the stack can be. */
const LEFT_OUT = "deep_harmless_repr";

const cases = fs
  .readdirSync(CASES, { recursive: true, encoding: "utf8" })
  .filter((file) => path.basename(file) === "expected.json")
  .flatMap((list) => {
    const wanted: Record<string, { file?: string; needs?: string[] }> = JSON.parse(
      fs.readFileSync(path.join(CASES, list), "utf8"),
    );
    return Object.entries(wanted).flatMap(([name, { file = `${name}.py`, needs }]) =>
      needs || name === LEFT_OUT ? [] : [{ name, file, folder: path.join(CASES, path.dirname(list)) }],
    );
  });

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "lectrace-pyodide-")));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

let singleFiles: Map<string, Built> | undefined;

/** The cases that are one file share a course. */
function build({ name, file, folder }: (typeof cases)[number]): Built {
  if (fs.existsSync(path.join(folder, name))) {
    fs.cpSync(path.join(folder, name), path.join(scratch, name), { recursive: true });
    return buildEditable(path.join(scratch, name), [file]).get(file)!;
  }
  if (!singleFiles) {
    const single = cases.filter((one) => !fs.existsSync(path.join(one.folder, one.name)));
    for (const one of single)
      fs.cpSync(path.join(one.folder, one.file), path.join(scratch, "course", one.file));
    singleFiles = buildEditable(
      path.join(scratch, "course"),
      single.map((one) => one.file),
    );
  }
  return singleFiles.get(file)!;
}

test.for(cases)("$name", async (one) => {
  const built = build(one);
  expect(built.entry.editing === undefined).toBe(NOT_IN_A_BROWSER.includes(one.name));
  if (!built.entry.editing) return;
  const { trace, question } = await runInPyodide(built);
  const { waits, error, values, ...same } = built.trace;
  expect(question !== null).toBe(waits === true);
  // Whoever edits the code also gets the advice.
  if (error) expect(trace.error?.message).toContain(error.message);
  expect(trace).toEqual({
    ...same,
    values: OTHER_VALUES.includes(one.name) ? trace.values : values,
    error: error && {
      ...error,
      message: trace.error!.message,
      traceback: expect.stringContaining(error.traceback),
    },
  });
});

test("deep recursion, asyncio and the descriptors work as in a build", async () => {
  const course = path.join(scratch, "limits");
  fs.cpSync(path.join(ROOT, "__tests__/fixtures/browser_limits.py"), path.join(course, "limits.py"));
  const built = buildEditable(course, ["limits.py"]).get("limits.py")!;
  const { trace } = await runInPyodide(built);
  expect(trace.renderings.map((one) => "text" in one && one.text).join("")).toBe("400\ncaught\n0.02\n0\nraw");
  expect(trace.steps.map(([line]) => line)).toEqual(built.trace.steps.map(([line]) => line));
});

test("a notebook runs without its removed code, and its removed output stays out", async () => {
  const course = path.join(scratch, "tags");
  fs.mkdirSync(course);
  const cells = [code("print('a')", "remove-input"), code("print('b')", "remove-output"), code("print('c')")];
  fs.writeFileSync(path.join(course, "tags.ipynb"), notebook(...cells));
  const { trace } = await runInPyodide(buildEditable(course, ["tags.ipynb"]).get("tags.ipynb")!);
  expect(trace.renderings).toEqual([{ type: "stdout", text: "c\n" }]);
});
