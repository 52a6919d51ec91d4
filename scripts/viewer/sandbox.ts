import { createHash } from "node:crypto";
import path from "node:path";
import { build, type Plugin, type Rolldown } from "vite";

const MODULE = "virtual:sandbox-page";
const SOURCES = path.join(import.meta.dirname, "../../src/viewer/editing/sandbox");

/** Adds the page in which edited code runs. It has its scripts inside it, since it may request nothing. */
export function sandboxPage(): Plugin {
  return {
    name: "sandbox-page",
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    async load(id) {
      if (id !== `\0${MODULE}`) return undefined;
      const worker = await bundle("worker.ts");
      const script = (await bundle("frame.ts", { WORKER_SOURCE: JSON.stringify(worker) })).replace(
        /<(?=\/script|!--)/gi,
        "\\x3C",
      );
      const policy = [
        "default-src 'none'",
        // The worker inherits this. Compiled packages bring JavaScript that Pyodide evaluates.
        `script-src 'sha256-${hashOf(script, "base64")}' blob: data: 'wasm-unsafe-eval' 'unsafe-eval'`,
        "worker-src data: blob:",
        "base-uri 'none'",
        "form-action 'none'",
      ].join("; ");
      const source =
        `<!doctype html><html lang="en"><meta charset="utf-8"><title>Python</title>` +
        `<meta http-equiv="Content-Security-Policy" content="${policy}"><script type="module">${script}</script>`;
      const fileName = `assets/sandbox-${hashOf(source, "hex").slice(0, 8)}.html`;
      this.emitFile({ type: "asset", fileName, source });
      return `export default ${JSON.stringify(fileName)};`;
    },
  };
}

async function bundle(name: string, define: Record<string, string> = {}): Promise<string> {
  const { output } = (await build({
    configFile: false,
    logLevel: "warn",
    define,
    build: { write: false, modulePreload: false, rolldownOptions: { input: path.join(SOURCES, name) } },
  })) as Rolldown.RolldownOutput;
  return output[0].code.trim();
}

function hashOf(text: string, encoding: "base64" | "hex"): string {
  return createHash("sha256").update(text).digest(encoding);
}
