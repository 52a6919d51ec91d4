/** Starts Pyodide with the recorder in it, for one task: a second run would see what the first had changed. */
import type { PyodideAPI } from "pyodide";
import type { Report, Setup, Task } from "./messages.js";

export type Pyodide = PyodideAPI;

/** As in `tracing/browser/request.py`. */
const HOME = "/home/pyodide";
const LIBRARY = `${HOME}/recorder`;
/** `TICK` of `tracing/browser/worker_host.py`. */
const TICK = 12;
const TICK_MS = 100;
/** Of Python's C stack. A Chromium worker's own stack ran out at 235 to 300 kB of it. */
const STACK_BYTES = 200_000;

/** The parts of Python's C interface that we call. */
interface Exports {
  _emscripten_stack_get_current(): number;
  _PyThreadState_Get(): number;
  _PyUnstable_ThreadState_SetStackProtection(thread: number, start: number, size: number): number;
}

export async function startInterpreter(
  { project, files, snapshot }: Setup,
  load: (options: object) => Promise<Pyodide>,
  report: (kind: Report["kind"], text?: string, bytes?: Uint8Array) => void,
): Promise<(task: Task) => void> {
  const pyodide = await load({
    lockFileContents: project.lock,
    env: { HOME, PYTHONHASHSEED: "0", MPLBACKEND: "Agg", PYTHONUTF8: "1" },
    ...(snapshot ? { _loadSnapshot: snapshot } : { _makeSnapshot: true }),
  });
  const write = (path: string, content: string | Uint8Array): void => {
    pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    pyodide.FS.writeFile(path, content);
  };
  // A snapshot has no files.
  const modules: Record<string, string> = JSON.parse(new TextDecoder().decode(files[project.recorder]));
  for (const [path, text] of Object.entries(modules)) write(`${LIBRARY}/${path}`, text);
  if (!snapshot) {
    pyodide.runPython(
      `import sys; sys.path.append("${LIBRARY}"); from lectrace.tracing.browser.startup import prepare; prepare()`,
    );
    report("snapshot", "", pyodide.makeMemorySnapshot());
  }

  const failures: string[] = [];
  const callbacks = { messageCallback: () => {}, errorCallback: (text: string) => void failures.push(text) };
  const packages = Object.keys(project.lock.packages);
  if (packages.length > 0) await pyodide.loadPackage(packages, callbacks);
  if (failures.length > 0) throw new Error(failures.join(" "));
  for (const [path, file] of Object.entries(project.files)) write(`${HOME}/${path}`, files[file]!);
  pyodide.pyimport("lectrace.tracing.browser.startup").import_ahead(project.modules.join(" "));

  const host = pyodide.pyimport("lectrace.tracing.browser.worker_host");
  const send = (kind: Report["kind"], text: string, bytes: { toJs(): Uint8Array }) =>
    report(kind, text, bytes.toJs());
  return ({ request, salvage }) => {
    if (salvage) return void host.salvage(request, send, salvage.journal, salvage.cause, salvage.message);
    limitStack(pyodide);
    pyodide.setInterruptBuffer(ticking());
    host.run(request, send);
  };
}

/** Recursion through C, as in a `__repr__` that never ends, then raises an error instead of ending Python. */
function limitStack(pyodide: Pyodide): void {
  const python = (pyodide as unknown as { _module: Exports })._module;
  const start = python._emscripten_stack_get_current() - STACK_BYTES;
  python._PyUnstable_ThreadState_SetStackProtection(python._PyThreadState_Get(), start, STACK_BYTES);
}

/** Python looks here for signals as it runs. Real shared memory needs headers that static hosts do not send. */
function ticking(): Int32Array {
  let due = performance.now() + TICK_MS;
  let looks = 0;
  const get = (): number => {
    if (++looks % 8 !== 0 || performance.now() < due) return 0;
    due = performance.now() + TICK_MS;
    return TICK;
  };
  return Object.defineProperty({}, 0, { get, set() {} }) as Int32Array;
}
