import { exec } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { ROOT } from "../support/python.js";
import { temporaryFolder } from "./support/files.js";
import { World } from "./support/world.js";

test("npm start builds the examples in a clone without node_modules, and again from its cache", async () => {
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
  // The examples have a notebook, so the action looks for uv and IPython.
  const { github, folder } = await World.create();
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(UV|PIP)_/.test(name))),
    PATH,
    npm_config_update_notifier: "false",
    PIP_CONFIG_FILE: os.devNull,
    UV_NO_CONFIG: "1",
    UV_CACHE_DIR: path.join(folder, "uv"),
    UV_DEFAULT_INDEX: `${github.url}/simple`,
  };
  const start = () => promisify(exec)("npm start", { cwd: clone, env });

  const cold = await start();
  expect(cold.stdout).toMatch(/: [1-9]\d* traced, 0 reused, 0 failed\./);
  expect(cold.stdout).toContain("To view the site");
  expect(cold.stdout).not.toMatch(/^::|^warning|Installing/m);
  for (const file of ["_site/index.html", ".lectrace/artifacts/github-pages.tar"])
    expect(fs.existsSync(path.join(clone, "examples", file)), file).toBe(true);
  expect((await start()).stdout).toMatch(/: 0 traced, [1-9]\d* reused, 0 failed\./);
});
