import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

/** Contents by path; null removes a file. */
export type Files = Record<string, string | Uint8Array | null>;

export function writeFiles(folder: string, files: Files): string {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (content === null) fs.rmSync(file);
    else fs.writeFileSync(file, content);
  }
  return folder;
}

/** Removed when the test ends. Its name has a space and an accent, as people's folders do. */
export function temporaryFolder(files: Files = {}): string {
  const folder = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "lectrace tést-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return writeFiles(folder, files);
}

/** The source of a lecture whose `main` has these lines. */
export function lecture(main: string[], above = ""): string {
  return `from lectrace import image, link, text\n${above}\ndef main():\n${main.map((line) => `    ${line}\n`).join("")}`;
}
