import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readIndex } from "../../src/trace/read.js";
import { RUNTIME } from "../support/python.js";
import { lecture } from "./support/files.js";
import { passing, World } from "./support/world.js";

test("the action deploys the runtime, lists what it publishes, and downloads Pyodide once", async () => {
  const asked: string[] = [];
  const mirror = http.createServer(({ url }, response) => {
    asked.push(url!);
    response.end(fs.readFileSync(path.join(RUNTIME, url!)));
  });
  await new Promise<void>((resolve) => mirror.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void mirror.close());
  const env = { LECTRACE_RUNTIME: `http://127.0.0.1:${(mirror.address() as AddressInfo).port}` };

  const world = await World.create();
  const first = world.push({
    "lectrace.toml": "[lectrace]\neditable = true\n",
    "week1.py": lecture(['text(open("title.txt").read())']),
    "title.txt": "# Week 1",
  });
  const built = await passing(world.runner(first).step({}, env));
  expect(built.log).toContain("publishes title.txt");
  const { pages } = world.github;
  pages.deploy(first.id, "github-pages");
  const { editing } = readIndex(pages.files.get("traces/index.json")!.toString()).lectures[0]!;
  expect(editing!.files.filter((file) => !pages.files.has(file))).toEqual([]);

  await passing(world.runner(world.push({ "title.txt": "# Week one" })).step({}, env));
  expect(asked.filter((name) => name.endsWith(".wasm"))).toHaveLength(1);
});
