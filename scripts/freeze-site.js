// Builds __tests__/fixtures/course-v<N> into site-v<N>, the site that every later release must read whole.
// Run once for each new format version, with its number.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { ROOT, VENV_PYTHON } from "./environment.js";

const fixtures = path.join(ROOT, "__tests__/fixtures");
const site = path.join(fixtures, `site-v${process.argv[2]}`);
if (existsSync(site)) throw new Error(`${site} is frozen already.`);

const course = mkdtempSync(path.join(tmpdir(), "lectrace-"));
const env = { ...process.env, PYTHONPATH: path.join(ROOT, "python") };
const lectrace = (...words) =>
  spawnSync(VENV_PYTHON, ["-m", "lectrace", ...words], { cwd: course, env, encoding: "utf8" });
cpSync(path.join(fixtures, `course-v${process.argv[2]}`), course, { recursive: true });
console.error(lectrace("build").stderr);
for (const part of ["traces", "media"])
  cpSync(path.join(course, "_site", part), path.join(site, part), { recursive: true });

const keepDigits = (_key, value, { source = "" }) =>
  /^-?\d+$/.test(source) && !Number.isSafeInteger(value) ? source : value;
const { lectures } = JSON.parse(readFileSync(path.join(site, "traces/index.json"), "utf8"));
const listings = lectures.map(({ id, trace }) => {
  const file = JSON.parse(readFileSync(path.join(site, trace), "utf8")).path;
  const rows = lectrace("run", file, "--steps").stdout.trim().split("\n");
  return [id, rows.map((row) => JSON.parse(row, keepDigits))];
});
writeFileSync(`${site}.steps.json`, `${JSON.stringify(Object.fromEntries(listings))}\n`);
rmSync(course, { recursive: true });
