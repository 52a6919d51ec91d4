import { createHash } from "node:crypto";
import path from "node:path";
import { build, type Plugin, type Rolldown } from "vite";

const MODULE = "virtual:sandbox-page";
/** Under `npm run dev` the page is built for each request, so it is always current. */
const DEV_PAGE = "/sandbox.html";
const SOURCES = path.join(import.meta.dirname, "../../src/viewer/editing/sandbox");

/** Adds the page in which edited code runs. It has its scripts inside it, since it may request nothing. */
export function sandboxPage(): Plugin {
  return {
    name: "sandbox-page",
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    async load(id) {
      if (id !== `\0${MODULE}`) return undefined;
      if (this.environment.mode === "dev") return `export default ${JSON.stringify(DEV_PAGE)};`;
      const source = await page();
      const fileName = `assets/sandbox-${hashOf(source, "hex").slice(0, 8)}.html`;
      this.emitFile({ type: "asset", fileName, source });
      return `export default ${JSON.stringify(fileName)};`;
    },
    configureServer({ middlewares }) {
      middlewares.use(DEV_PAGE, (_request, response, next) => {
        page().then((source) => response.setHeader("Content-Type", "text/html").end(source), next);
      });
    },
  };
}

async function page(): Promise<string> {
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
  return (
    `<!doctype html><html lang="en"><meta charset="utf-8"><title>Python</title>` +
    `<meta http-equiv="Content-Security-Policy" content="${policy}"><script type="module">${script}</script>`
  );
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
