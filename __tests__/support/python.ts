import { spawnSync } from "node:child_process";
import path from "node:path";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const PYTHON = path.join(
  ROOT,
  ".venv",
  process.platform === "win32" ? "Scripts/python.exe" : "bin/python",
);
/** Pyodide's files, so that no build asks its CDN. */
export const RUNTIME = path.join(ROOT, "node_modules/pyodide");
export const PYTHON_ENV = {
  ...process.env,
  PYTHONPATH: path.join(ROOT, "python"),
  LECTRACE_RUNTIME: RUNTIME,
};

/** Runs the real command line in a course folder. */
export function lectrace(course: string, ...words: string[]) {
  return spawnSync(PYTHON, ["-P", "-m", "lectrace", ...words], {
    cwd: course,
    env: PYTHON_ENV,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
}
