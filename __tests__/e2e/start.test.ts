import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/python.js";
import { temporaryFolder } from "./support/files.js";

test("npm start builds the examples in a clone without node_modules, and again from its cache", () => {
  const clone = temporaryFolder();
  const filter = (file: string) => !["_site", ".lectrace", "__pycache__"].includes(path.basename(file));
  for (const name of [
    "package.json",
    "pyproject.toml",
    "scripts",
    "dist",
    "viewer-dist",
    "python",
    "examples",
  ])
    fs.cpSync(path.join(ROOT, name), path.join(clone, name), { recursive: true, filter });
  // The machine's own Node, not the one that npm scripts get.
  const PATH = process.env
    .PATH!.split(path.delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(path.delimiter);
  const start = () =>
    spawnSync("npm start", {
      cwd: clone,
      shell: true,
      encoding: "utf8",
      env: { ...process.env, PATH, npm_config_update_notifier: "false" },
    });

  const cold = start();
  expect(cold.status, cold.stdout + cold.stderr).toBe(0);
  expect(cold.stdout).toMatch(/: [1-9]\d* traced, 0 reused, 0 failed\./);
  expect(cold.stdout).toContain("To view the site");
  expect(cold.stdout).not.toMatch(/^::|Installing|\buv\b/m);
  for (const file of ["_site/index.html", ".lectrace/artifacts/github-pages.tar"])
    expect(fs.existsSync(path.join(clone, "examples", file)), file).toBe(true);
  expect(start().stdout).toMatch(/: 0 traced, [1-9]\d* reused, 0 failed\./);
});
