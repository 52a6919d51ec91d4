/** An editable notebook that needs IPython brings it. The wheels are made from the tests' own packages. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { code, notebook } from "../../support/notebooks.js";
import { PYTHON, ROOT, RUNTIME } from "../../support/python.js";
import { buildEditable, runInPyodide } from "./pyodide.js";

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "lectrace-ipython-")));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

test("a reader's run has the magics of the build, and a plain notebook goes without IPython", async () => {
  const [mirror, course] = [path.join(scratch, "mirror"), path.join(scratch, "course")];
  fs.cpSync(fs.realpathSync(RUNTIME), mirror, { recursive: true });
  execFileSync(PYTHON, [path.join(ROOT, "__tests__/support/add_wheels.py"), mirror, "ipython"]);
  fs.mkdirSync(course);
  const cells = [
    "%%capture heard\nscale = 10\nprint('noise')",
    "!ls",
    "%precision 1\nscale / 3, heard.stdout",
  ];
  fs.writeFileSync(path.join(course, "magic.ipynb"), notebook(...cells.map((cell) => code(cell))));
  fs.writeFileSync(path.join(course, "plain.ipynb"), notebook(code("display(1)")));
  const built = buildEditable(course, ["*.ipynb"], "--runtime", mirror);

  const hasWheels = (file: string) =>
    built.get(file)!.entry.editing!.files.some((one) => one.endsWith(".whl"));
  expect([hasWheels("magic.ipynb"), hasWheels("plain.ipynb")]).toEqual([true, false]);
  const { trace } = await runInPyodide(built.get("magic.ipynb")!);
  expect(trace.renderings.at(-1)).toEqual({ type: "result", text: "(3.3, 'noise\\n')" });
  expect(trace).toEqual(built.get("magic.ipynb")!.trace);
}, 120_000);
