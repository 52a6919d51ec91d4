// Runs the committed action on examples/, as a workflow would. Needs nothing from node_modules.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
// Inside a workflow's `run:` step the action would otherwise take itself for a step of its own.
const inherited = Object.entries(process.env).filter(([name]) => !/^(GITHUB|ACTIONS|INPUT)_/i.test(name));

// If the course is editable, Pyodide comes from the npm package, or else the site goes without editing.
const runtime = path.join(root, "node_modules", "pyodide");

const { status } = spawnSync(process.execPath, [path.join(root, "dist/index.js")], {
  cwd: root,
  env: { LECTRACE_RUNTIME: runtime, ...Object.fromEntries(inherited), INPUT_PATH: "examples" },
  stdio: "inherit",
});

if (status === 0) {
  const python = process.platform === "win32" ? "python" : "python3";
  console.log(`
To view the site, run this and open http://localhost:8000/

  ${python} -m http.server 8000 --bind 127.0.0.1 --directory ${path.join("examples", "_site")}
`);
}
process.exitCode = status ?? 1;
