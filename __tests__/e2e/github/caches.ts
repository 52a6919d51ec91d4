import type { Blob, Blobs } from "./blobs.js";
import { ALREADY_EXISTS, callOf, type Reply, type Request } from "./messages.js";

interface Entry {
  key: string;
  version: string;
  ref: string;
  blob: Blob;
  complete: boolean;
}

/** Entries never change. A job writes to its own ref, and reads that first and then the default branch. */
export class Caches {
  entries: Entry[] = [];

  constructor(private readonly blobs: Blobs) {}

  answer(request: Request): Reply {
    const { method, claims, fields } = callOf<{ key: string; version: string; restore_keys?: string[] }>(
      request,
    );
    const { key, version } = fields;
    if (method === "GetCacheEntryDownloadURL") {
      for (const ref of [claims.ref, "refs/heads/trunk"]) {
        for (const prefix of [key, ...(fields.restore_keys ?? [])]) {
          const hit = this.entries.findLast(
            (entry) =>
              entry.complete &&
              entry.ref === ref &&
              entry.version === version &&
              entry.key.startsWith(prefix),
          );
          if (hit) return { json: { ok: true, signed_download_url: hit.blob.url, matched_key: hit.key } };
        }
      }
      return { json: { ok: false } };
    }
    const own = this.entries.find(
      (entry) => entry.key === key && entry.version === version && entry.ref === claims.ref,
    );
    if (method === "CreateCacheEntry") {
      if (own) return ALREADY_EXISTS;
      const blob = this.blobs.create();
      this.entries.push({ key, version, ref: claims.ref, blob, complete: false });
      return { json: { ok: true, signed_upload_url: blob.url } };
    }
    own!.complete = true;
    return { json: { ok: true, entry_id: String(this.entries.length) } };
  }
}
