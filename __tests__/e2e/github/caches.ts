import type { Blob, Blobs } from "./blobs.js";
import { ALREADY_EXISTS, callOf, claimsOf, type Reply, type Request } from "./messages.js";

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
      const hit = this.find([key, ...(fields.restore_keys ?? [])], version, claims.ref);
      return {
        json: hit ? { ok: true, signed_download_url: hit.blob.url, matched_key: hit.key } : { ok: false },
      };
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

  /** The first version of the service, which takes an entry's content itself. */
  answerV1(request: Request): Reply {
    const { method, url, body } = request;
    const { ref } = claimsOf(request);
    if (method === "GET") {
      const hit = this.find(url.searchParams.get("keys")!.split(","), url.searchParams.get("version")!, ref);
      return hit ? { json: { cacheKey: hit.key, archiveLocation: hit.blob.url } } : { status: 204 };
    }
    const entry = this.entries[Number(url.pathname.split("/").at(-1)) - 1];
    if (!entry) {
      const { key, version } = JSON.parse(body.toString()) as Entry;
      const cacheId = this.entries.push({ key, version, ref, blob: this.blobs.create(), complete: false });
      return { status: 201, json: { cacheId } };
    }
    if (method === "PATCH") entry.blob.content = Buffer.concat([entry.blob.content, body]);
    else entry.complete = true;
    return { status: 204 };
  }

  private find(prefixes: string[], version: string, own: string): Entry | undefined {
    for (const ref of [own, "refs/heads/trunk"]) {
      for (const prefix of prefixes) {
        const hit = this.entries.findLast(
          (entry) =>
            entry.complete && entry.ref === ref && entry.version === version && entry.key.startsWith(prefix),
        );
        if (hit) return hit;
      }
    }
    return undefined;
  }
}
