import { execFileSync } from "node:child_process";
import path from "node:path";
import { PYTHON, PYTHON_ENV } from "../../support/python.js";
import { COURSE } from "../../support/variables.js";

/** What plain Python says of a lecture of the panel's course. See `observe.py`. */
export function observed<Entry>(what: "calls" | "memory" | "reads", id: string): Entry[] {
  const words = ["-B", path.join(import.meta.dirname, "observe.py"), what, path.join(COURSE, `${id}.py`)];
  return JSON.parse(execFileSync(PYTHON, words, { env: PYTHON_ENV, encoding: "utf8" })) as Entry[];
}
