import { zipSync } from "fflate";
import { createHash } from "node:crypto";
import type { GitHub } from "../github/server.js";

/** A wheel of one module. */
export function wheel(name: string, version: string, source: string, needs: string[] = []): Buffer {
  const info = `${name}-${version}.dist-info`;
  const files = {
    [`${name}.py`]: source,
    [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n${needs.map((need) => `Requires-Dist: ${need}\n`).join("")}`,
    [`${info}/WHEEL`]: "Wheel-Version: 1.0\nGenerator: test\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
  };
  const record = [...Object.keys(files), `${info}/RECORD`].map((file) => `${file},,\n`).join("");
  const entries = Object.entries({ ...files, [`${info}/RECORD`]: record });
  return Buffer.from(zipSync(Object.fromEntries(entries.map(([file, text]) => [file, Buffer.from(text)]))));
}

/** Lists files on one of the stand-in's package indexes. */
export function publish(github: GitHub, name: string, files: Record<string, Buffer>, index = "simple"): void {
  const links = Object.entries(files).map(([file, content]) => {
    github.files.set(`/wheels/${file}`, content);
    return `<a href="../../wheels/${file}#sha256=${createHash("sha256").update(content).digest("hex")}">${file}</a>`;
  });
  github.files.set(`/${index}/${name}/`, `<!DOCTYPE html>${links.join("")}`);
}

export function project(...dependencies: string[]): string {
  return `[project]\nname = "course"\nversion = "1"\nrequires-python = ">=3.11"\ndependencies = ${JSON.stringify(dependencies)}\n`;
}
