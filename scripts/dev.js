// `npm run dev [FOLDER]`: Vite serves the viewer from its source, and passes on to `lectrace serve` what concerns the course.
import { spawn } from "node:child_process";
import path from "node:path";
import { createInterface } from "node:readline";
import { createServer } from "vite";
import { ROOT, VENV_PYTHON } from "./environment.js";

/** Hashed names tell the site's `editing/` from the viewer's folder of that name. */
const SITE_PATHS = String.raw`^/(__lectrace/|traces/|(media|editing)/[0-9a-f]{12})`;

// npm runs a script in the project's root, and keeps the folder that it was called from in INIT_CWD.
const [folder = path.join(ROOT, "examples")] = process.argv.slice(2);
const site = await serveCourse(path.resolve(process.env.INIT_CWD ?? "", folder));
const [liveTag] = /<meta name="lectrace-live".*?>/.exec(await (await fetch(site)).text());

const vite = await createServer({
  configFile: path.join(ROOT, "vite.config.ts"),
  appType: "mpa",
  clearScreen: false,
  plugins: [{ name: "dev-page", transformIndexHtml }],
  server: { host: "127.0.0.1", proxy: { [SITE_PATHS]: site } },
});
await vite.listen();
console.log(
  `The viewer is at ${vite.resolvedUrls.local[0]} and follows its source and the course. Ctrl-C stops.`,
);

/** Vite's client waits for a restart in a worker, which the site's policy would refuse. */
function transformIndexHtml(html) {
  return html.replace("script-src", "worker-src blob:; $&").replace("</head>", `${liveTag}$&`);
}

/** Starts `lectrace serve`, ties its life to that of this process, and gives its address. */
function serveCourse(course) {
  const env = {
    LECTRACE_RUNTIME: path.join(ROOT, "node_modules/pyodide"),
    ...process.env,
    PYTHONPATH: [path.join(ROOT, "python"), process.env.PYTHONPATH].filter(Boolean).join(path.delimiter),
    PYTHONIOENCODING: "utf-8",
  };
  const words = ["-P", "-m", "lectrace", "serve", course, "--no-open", "--port", "0"];
  const serve = spawn(VENV_PYTHON, words, { env, stdio: ["ignore", "pipe", "inherit"] });
  serve.on("close", (status) => process.exit(status ?? 1));
  process.on("exit", () => serve.kill());
  process.on("SIGTERM", () => process.exit(143));
  // A terminal sends Ctrl-C to `serve` too, and a second signal would cut its clean-up short.
  process.on("SIGINT", () => setTimeout(process.exit, 3000, 130));
  return new Promise((resolve) =>
    createInterface(serve.stdout).on("line", (line) => {
      // That address has the bundled viewer, so it would only mislead.
      const address = /^Serving at .*?(http:[\d/.:]+)/.exec(line);
      if (address) resolve(address[1]);
      else console.log(line);
    }),
  );
}
