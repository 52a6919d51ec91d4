/**
 * One folder in and out of the Actions cache, through the client that lies under `restoreCache` and `saveCache`.
 * Those two call `tar -P`, which lets a restored entry write anywhere, and fail on a path with a space in it.
 */
import { CACHE_WRITE_DENIED_PREFIX, isFeatureAvailable } from "@actions/cache";
import fs from "node:fs";
import * as transfer from "../../../node_modules/@actions/cache/lib/internal/cacheHttpClient.js";
import { getCacheVersion } from "../../../node_modules/@actions/cache/lib/internal/cacheUtils.js";
import * as config from "../../../node_modules/@actions/cache/lib/internal/config.js";
import { internalCacheTwirpClient } from "../../../node_modules/@actions/cache/lib/internal/shared/cacheTwirpClient.js";
import { messageOf } from "../errors.js";
import { packFiles, unpack } from "./archive.js";
import { isStorageFull } from "./quota.js";

/** Keeps these entries apart from those that `actions/cache` writes in its own layout. */
const LAYOUT = ["lectrace, tar and gzip"];
const VERSION = getCacheVersion(LAYOUT);

// Tracing again is better than the client's usual half minute of retries.
const service = () => internalCacheTwirpClient({ maxAttempts: 2, retryIntervalMs: 1000 });

export interface Entry {
  key: string;
  url: string;
}

interface Protocol {
  find(prefix: string): Promise<Entry | undefined>;
  store(key: string, archive: string, size: number): Promise<void>;
}

const PROTOCOLS: Record<string, Protocol> = {
  /** Enterprise Server, and runners that bring a cache of their own. */
  v1: {
    async find(prefix) {
      const entry = await transfer.getCacheEntry([prefix, prefix], LAYOUT);
      return entry?.archiveLocation
        ? { key: entry.cacheKey ?? prefix, url: entry.archiveLocation }
        : undefined;
    },
    async store(key, archive, size) {
      const { result, error, statusCode } = await transfer.reserveCache(key, LAYOUT, { cacheSize: size });
      if (!result?.cacheId) throw new Error(error?.message || `the service answered ${statusCode}`);
      await transfer.saveCache(result.cacheId, archive);
    },
  },
  v2: {
    async find(prefix) {
      const entry = await service().GetCacheEntryDownloadURL({
        key: prefix,
        restoreKeys: [prefix],
        version: VERSION,
      });
      return entry.ok ? { key: entry.matchedKey, url: entry.signedDownloadUrl } : undefined;
    },
    async store(key, archive, size) {
      const reserved = await service().CreateCacheEntry({ key, version: VERSION });
      if (!reserved.ok) throw new Error(reserved.message || "the service refused the entry");
      await transfer.saveCache(-1, archive, reserved.signedUploadUrl, {
        useAzureSdk: true,
        archiveSizeBytes: size,
      });
      const finished = await service().FinalizeCacheEntryUpload({
        key,
        version: VERSION,
        sizeBytes: String(size),
      });
      if (!finished.ok) throw new Error(finished.message || "the service refused the upload");
    },
  },
};

const protocol = () => PROTOCOLS[config.getCacheServiceVersion()]!;

export function hasCacheService(): boolean {
  return isFeatureAvailable();
}

/** The newest whose key starts with `prefix`. */
export async function findEntry(prefix: string): Promise<Entry | undefined> {
  return config.isCacheReadable(config.getCacheMode()) ? protocol().find(prefix) : undefined;
}

export async function downloadEntry(entry: Entry, folder: string): Promise<void> {
  const archive = `${folder}.tgz`;
  await transfer.downloadCache(entry.url, archive, { useAzureSdk: true });
  unpack(archive, folder);
  fs.rmSync(archive);
}

/** False if this job may only read the cache. */
export async function save(key: string, folder: string, names: string[]): Promise<boolean> {
  if (!config.isCacheWritable(config.getCacheMode())) return false;
  const archive = `${folder}.tgz`;
  packFiles(folder, names, archive);
  try {
    await protocol().store(key, archive, fs.statSync(archive).size);
    return true;
  } catch (error) {
    if (messageOf(error).startsWith(CACHE_WRITE_DENIED_PREFIX) && !isStorageFull(error)) return false;
    throw error;
  }
}
