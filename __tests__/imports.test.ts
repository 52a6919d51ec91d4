import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "./support/python.js";

const SOURCE = path.join(ROOT, "src");

/** Each module under `src`, without its extension, and what it imports. Types and lazy imports count. */
function importGraph(): Map<string, string[]> {
  const files = fs.readdirSync(SOURCE, { recursive: true, encoding: "utf8" });
  const graph = new Map<string, string[]>();
  for (const file of files.filter((name) => /\.tsx?$/.test(name))) {
    const { importedFiles } = ts.preProcessFile(fs.readFileSync(path.join(SOURCE, file), "utf8"));
    const imports = importedFiles
      .filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => path.join(path.dirname(file), fileName.replace(/\.js$/, "")));
    graph.set(file.replace(/\.tsx?$/, ""), imports);
  }
  return graph;
}

function cyclesIn(graph: Map<string, string[]>): string[] {
  const cycles: string[] = [];
  const finished = new Set<string>();
  const visit = (module: string, importers: string[]): void => {
    if (finished.has(module)) return;
    const start = importers.indexOf(module);
    if (start >= 0) return void cycles.push([...importers.slice(start), module].join(" → "));
    for (const imported of graph.get(module) ?? []) visit(imported, [...importers, module]);
    finished.add(module);
  };
  for (const module of graph.keys()) visit(module, []);
  return cycles;
}

test("no TypeScript module imports itself, directly or through others", () => {
  expect(cyclesIn(importGraph())).toEqual([]);
});

test("an import that closes a cycle is reported with the modules on it", () => {
  const graph = importGraph();
  const [bisect, replay] = [path.join("trace", "bisect"), path.join("trace", "replay")];
  graph.get(bisect)!.push(replay);
  expect(cyclesIn(graph).some((cycle) => cycle.includes(bisect) && cycle.includes(replay))).toBe(true);
});
