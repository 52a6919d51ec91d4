// Installs what the tests and the benchmark need. It runs before `npm ci`, so it imports only from Node.
import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const WINDOWS = process.platform === "win32";
const TORCH = "torch==2.13.0";
/** `__tests__/python/tracing/lectures.py` looks for them there. */
const NEWER_PYTHONS = ".venv/pythons";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const VENV_PYTHON = path.join(ROOT, ".venv", WINDOWS ? "Scripts/python.exe" : "bin/python");

/** Runs a command in the project's root, and says whether it succeeded. */
export function run(command, ...words) {
  return spawnSync(command, words, { ...optionsFor(command), stdio: "inherit" }).status === 0;
}

/** Starts a command in the project's root, with pipes for its output. */
export function start(command, ...words) {
  return spawn(command, words, { ...optionsFor(command), stdio: ["ignore", "pipe", "pipe"] });
}

function optionsFor(command) {
  // On Windows npm's commands are batch files, which need a shell.
  return { cwd: ROOT, shell: WINDOWS && !path.isAbsolute(command) };
}

/** The system's Chromium. Without one, Playwright uses its own. */
export function systemChromium() {
  return onPath("chromium", "chromium-browser", "google-chrome");
}

/** The whole browser builds a toolbar for each test's window, even an unseen one, which takes a second. */
export function headlessChromium() {
  return onPath("chromium-headless-shell") ?? systemChromium();
}

/** The system's Firefox. Without one, its tests are skipped. */
export function systemFirefox() {
  return onPath("firefox-esr", "firefox");
}

/** The driver of the system's WebKit, if it has a display to run on. Without one, its tests are skipped. */
export function systemWebKit() {
  return onPath("xvfb-run") && onPath("xauth") && onPath("WebKitWebDriver");
}

function onPath(...names) {
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => names.map((name) => path.join(folder, name)))
    .find((file) => existsSync(file));
}

/** Fills `node_modules` and `.venv`. */
export function installPackages() {
  unlessInstalled("package-lock.json", "node_modules", () => must("npm", "ci"));
  unlessInstalled("requirements-dev.txt", ".venv", () => {
    if (!existsSync(VENV_PYTHON)) must(findPython(), "-m", "venv", ".venv");
    must(VENV_PYTHON, "-m", "pip", "install", "--quiet", "-r", "requirements-dev.txt");
  });
}

export async function install({ torch = false, browsers = false, pythons = false } = {}) {
  installPackages();
  if (torch) must(VENV_PYTHON, "-m", "pip", "install", "--quiet", TORCH);
  await installBrowser();
  if (browsers) installOtherBrowsers();
  if (pythons)
    unlessInstalled("scripts/newer-pythons", NEWER_PYTHONS, () =>
      must("bash", "scripts/newer-pythons", NEWER_PYTHONS),
    );
}

function unlessInstalled(list, folder, action) {
  const wanted = createHash("sha256")
    .update(readFileSync(path.join(ROOT, list)))
    .digest("hex");
  const stamp = path.join(ROOT, folder, ".installed");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  console.log(`Installing ${list} into ${folder}`);
  action();
  writeFileSync(stamp, wanted);
}

function findPython() {
  const report = "import sys; print(sys.executable if sys.version_info >= (3, 11) else '')";
  for (const name of ["python3", "python", ...[15, 14, 13, 12, 11].map((minor) => `python3.${minor}`)]) {
    const found = spawnSync(name, ["-c", report], { encoding: "utf8" }).stdout?.trim();
    if (found) return found;
  }
  stop("No Python 3.11 or later is on the PATH. Install one, and run this again.");
}

async function installBrowser() {
  if (systemChromium()) return;
  const { chromium } = await import("@playwright/test");
  if (existsSync(chromium.executablePath())) return;
  console.log("Installing Chromium");
  // Not every system has the second package.
  for (const name of ["chromium", "chromium-headless-shell"]) installWithApt(name);
  if (systemChromium() || run("npx", "playwright", "install", "chromium")) return;
  stop(
    "The browser tests need Chromium. Put `chromium` on the PATH (Debian: `sudo apt-get install chromium`), and run this again.",
  );
}

function installOtherBrowsers() {
  const missing = () => [
    ...(systemFirefox() ? [] : ["firefox-esr"]),
    ...(systemWebKit() ? [] : ["webkit2gtk-driver", "xvfb", "xauth"]),
  ];
  if (missing().length === 0) return;
  console.log(`Installing ${missing().join(", ")}`);
  installWithApt("--no-install-recommends", ...missing());
  if (missing().length > 0)
    stop(
      `--browsers needs Firefox and WebKit. Install them (Debian: \`sudo apt-get install ${missing().join(" ")}\`), and run this again.`,
    );
}

function installWithApt(...words) {
  const mayUseApt = process.getuid?.() === 0 && existsSync("/etc/debian_version");
  if (mayUseApt && run("apt-get", "update", "-qq")) run("apt-get", "install", "-y", "-qq", ...words);
}

function must(command, ...words) {
  if (!run(command, ...words))
    stop(`\`${[command, ...words].join(" ")}\` failed. Its output above says why.`);
}

function stop(message) {
  console.error(message);
  process.exit(1);
}
