import fs from "node:fs";
import path from "node:path";
import * as tar from "tar";
import { temporaryFolder } from "./files.js";

/** A tar file of empty entries, which may be such as no tar program would write. */
export function archiveOf(...entries: tar.HeaderData[]): Buffer {
  const blocks = entries.map((entry) => {
    const block = Buffer.alloc(512);
    new tar.Header({ type: "File", mode: 0o644, size: 0, mtime: new Date(), ...entry }).encode(block);
    return block;
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export function namesIn(archive: Buffer): string[] {
  return fs
    .readdirSync(unpacked(archive), { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll(path.sep, "/"));
}

/** The same files, last changed at `mtime`. */
export function aged(archive: Buffer, mtime: Date): Buffer {
  const file = path.join(temporaryFolder(), "aged.tar");
  tar.create({ file, cwd: unpacked(archive), sync: true, mtime }, ["."]);
  return fs.readFileSync(file);
}

function unpacked(archive: Buffer): string {
  const cwd = temporaryFolder();
  tar.extract({ file: path.join(temporaryFolder({ archive }), "archive"), cwd, sync: true });
  return cwd;
}
