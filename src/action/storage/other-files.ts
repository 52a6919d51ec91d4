/** Files that are published with the lectures, but that the builder does not write and so does not merge. */
import fs from "node:fs";
import path from "node:path";
import * as log from "../runner/log.js";
import { filesIn, isPublished } from "./archive.js";

/** Copies into `folder` what any shard has and it lacks. A file that one shard changed wins over its other copies. */
export function addOtherFiles(shardFolders: string[], folder: string, except?: string): void {
  const sources = new Map<string, string>();
  for (const shard of shardFolders) {
    for (const name of filesIn(shard).filter((one) => one !== except && isPublished(one))) {
      const file = path.join(shard, name);
      if (areEqual(file, path.join(folder, name))) continue;
      if (!sources.has(name)) sources.set(name, file);
      else if (!areEqual(file, sources.get(name)!))
        log.warning(
          `The shards have different versions of ${name}, and the first is published. Let one lecture write it.`,
        );
    }
  }
  for (const [name, file] of sources) fs.cpSync(file, path.join(folder, name));
}

function areEqual(file: string, other: string): boolean {
  return fs.existsSync(other) && fs.readFileSync(file).equals(fs.readFileSync(other));
}
