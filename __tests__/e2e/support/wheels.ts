import { zipSync } from "fflate";
import type { GitHub } from "../github/server.js";

/** A wheel of one module. */
export function wheel(name: string, version: string, source: string): Buffer {
  const info = `${name}-${version}.dist-info`;
  const files = {
    [`${name}.py`]: source,
    [`${info}/METADATA`]: `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n`,
    [`${info}/WHEEL`]: "Wheel-Version: 1.0\nGenerator: test\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
  };
  const record = [...Object.keys(files), `${info}/RECORD`].map((file) => `${file},,\n`).join("");
  const entries = Object.entries({ ...files, [`${info}/RECORD`]: record });
  return Buffer.from(zipSync(Object.fromEntries(entries.map(([file, text]) => [file, Buffer.from(text)]))));
}

/** Lists files on the stand-in's package index. */
export function publish(github: GitHub, name: string, files: Record<string, Buffer>): void {
  for (const [file, content] of Object.entries(files)) github.files.set(`/wheels/${file}`, content);
  const links = Object.keys(files).map((file) => `<a href="../../wheels/${file}">${file}</a>`);
  github.files.set(`/simple/${name}/`, `<!DOCTYPE html>${links.join("")}`);
}
