/**
 * Keeps a folder in the Actions cache without storing it whole at every change. An entry holds the files that are
 * new, and a list of those that earlier entries hold.
 */
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { type Job, scratchFolder } from "../runner/job.js";
import { filesIn } from "./archive.js";
import { downloadEntry, type Entry, findEntry, save } from "./cache-service.js";

const LIST = "earlier-entries.json";
/** Each earlier entry costs later runs a download, so one that saves less than this is stored again instead. */
const LEAST_BYTES = 256_000;
const MOST_ENTRIES = 8;

/** By entry, its files and when each was last used, which is how the builder prunes. */
const List = v.pipe(
  v.array(v.object({ key: v.string(), files: v.record(v.string(), v.number()) })),
  v.maxLength(MOST_ENTRIES),
);

interface Layer {
  key: string;
  folder: string;
  files: Set<string>;
  bytes: number;
}

export class LayeredCache {
  readonly folder: string;
  private readonly layers = new Map<string, Layer>();
  private readonly origins = new Map<string, Layer>();

  constructor(private readonly job: Job) {
    this.folder = scratchFolder(job, "cache");
  }

  /** Lays the newest entry whose key starts with `prefix` over the folder, and gives that key. */
  async restore(prefix: string): Promise<string | undefined> {
    const entry = await findEntry(prefix);
    if (!entry) return undefined;
    const newest = await this.download(entry);
    for (const name of newest.files)
      this.take(newest, name, fs.statSync(path.join(newest.folder, name)).mtimeMs);
    const list = path.join(newest.folder, LIST);
    for (const { key, files } of fs.existsSync(list)
      ? v.parse(List, JSON.parse(fs.readFileSync(list, "utf8")))
      : []) {
      const layer =
        this.layers.get(key) ?? (await findEntry(key).then((found) => found && this.download(found)));
      // If GitHub has dropped the entry, the builder traces again whatever lacks its files.
      for (const [name, used] of Object.entries(files))
        if (layer?.files.has(name)) this.take(layer, name, used);
    }
    return newest.key;
  }

  /** Whether the folder has a file of this kind that no restored entry had. */
  hasGained(kind: string): boolean {
    return filesIn(this.folder).some((name) => name.startsWith(`${kind}/`) && !this.origins.has(name));
  }

  /** False if this job may only read the cache. */
  async save(key: string): Promise<boolean> {
    const names = filesIn(this.folder);
    const unchanged = new Map<Layer, string[]>();
    for (const name of names) {
      const layer = this.origins.get(name);
      if (!layer || hashOf(layer.folder, name) !== hashOf(this.folder, name)) continue;
      if (!unchanged.has(layer)) unchanged.set(layer, []);
      unchanged.get(layer)!.push(name);
    }
    const kept = [...unchanged]
      .map(([layer, files]) => ({ layer, files, bytes: sizeOf(this.folder, files) }))
      .filter(({ layer, bytes }) => bytes >= Math.max(LEAST_BYTES, layer.bytes / 2))
      .sort((a, b) => b.bytes - a.bytes)
      .slice(0, MOST_ENTRIES);
    const lastUse = (name: string) => [name, fs.statSync(path.join(this.folder, name)).mtimeMs];
    const list = kept.map(({ layer, files }) => ({
      key: layer.key,
      files: Object.fromEntries(files.map(lastUse)),
    }));
    const elsewhere = new Set(kept.flatMap(({ files }) => files));

    fs.writeFileSync(path.join(this.folder, LIST), JSON.stringify(list));
    try {
      return await save(key, this.folder, [LIST, ...names.filter((name) => !elsewhere.has(name))]);
    } finally {
      fs.rmSync(path.join(this.folder, LIST));
    }
  }

  private async download(entry: Entry): Promise<Layer> {
    if (!this.layers.has(entry.key)) {
      const folder = scratchFolder(this.job, "entry");
      await downloadEntry(entry, folder);
      const files = filesIn(folder).filter((name) => name !== LIST);
      this.layers.set(entry.key, {
        key: entry.key,
        folder,
        files: new Set(files),
        bytes: sizeOf(folder, files),
      });
    }
    return this.layers.get(entry.key)!;
  }

  private take(layer: Layer, name: string, used: number): void {
    const file = path.join(this.folder, name);
    fs.cpSync(path.join(layer.folder, name), file, { mode: fs.constants.COPYFILE_FICLONE });
    fs.utimesSync(file, used / 1000, used / 1000);
    this.origins.set(name, layer);
  }
}

function hashOf(folder: string, name: string): string {
  return createHash("sha256")
    .update(fs.readFileSync(path.join(folder, name)))
    .digest("hex");
}

function sizeOf(folder: string, names: string[]): number {
  return names.reduce((sum, name) => sum + fs.statSync(path.join(folder, name)).size, 0);
}
