/** One worker: it gets its setup, says that it is ready, and then does one task. */
import { type Pyodide, startInterpreter } from "./interpreter.js";
import type { Report, Setup, Task } from "./messages.js";

const ADDRESS = "https://runtime.invalid/";

onmessage = async ({ ports: [port] }) => {
  const next = <Message>() =>
    new Promise<Message>((resolve) => (port!.onmessage = ({ data }) => resolve(data)));
  const report = (kind: Report["kind"], text = "", bytes: Uint8Array = new Uint8Array()): void =>
    port!.postMessage({ kind, text, bytes }, [bytes.buffer]);
  try {
    const setup = await next<Setup>();
    if (setup.onlyHolds) {
      const module = await WebAssembly.compile(setup.files[setup.project.runtime["pyodide.asm.wasm"]!]!);
      Object.assign(globalThis, { module });
      return report("ready");
    }
    const perform = await startInterpreter(setup, await loaderFor(setup), report);
    report("ready");
    const task = await next<Task>();
    seedRandomness(task.seed);
    perform(task);
  } catch (error) {
    report("crash", String(error));
  }
};

/** The worker has no network, so Pyodide's own requests are answered from the files at hand. */
async function loaderFor({ project, files }: Setup): Promise<(options: object) => Promise<Pyodide>> {
  const file = (name: string) => files[project.runtime[name]!];
  const load = (name: string) => importModule(file(name)!);
  globalThis.fetch = async (address) => {
    const content = file(decodeURIComponent(String(address).replace(ADDRESS, "")));
    if (!content) throw new TypeError("Edited code has no network.");
    return new Response(content, { headers: { "Content-Type": "application/wasm" } });
  };
  const [{ loadPyodide }, module] = await Promise.all([load("pyodide.mjs"), load("pyodide.asm.mjs")]);
  return (options) =>
    loadPyodide({
      ...options,
      indexURL: ADDRESS,
      packageBaseUrl: ADDRESS,
      createPyodideModule: module.default,
    });
}

async function importModule(source: Uint8Array<ArrayBuffer>) {
  const type = "text/javascript";
  try {
    return await import(/* @vite-ignore */ URL.createObjectURL(new Blob([source], { type })));
  } catch {
    // WebKit can neither import nor read a blob in a worker that has no origin.
    const address = `data:${type},${encodeURIComponent(new TextDecoder().decode(source))}`;
    return import(/* @vite-ignore */ address);
  }
}

/** Python has its entropy from here. The generator is SplitMix32. */
function seedRandomness(seed: number): void {
  const nextByte = (): number => {
    let mixed = (seed = (seed + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    return Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 24;
  };
  crypto.getRandomValues = (array) => {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    bytes.set(bytes.map(nextByte));
    return array;
  };
}
