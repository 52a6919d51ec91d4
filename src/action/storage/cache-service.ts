/**
 * One folder in and out of the Actions cache, through the client that lies under `restoreCache` and `saveCache`.
 * Those two call `tar -P`, which lets a restored entry write anywhere, and fail on a path with a space in it.
 */
import { CACHE_WRITE_DENIED_PREFIX } from "@actions/cache";
import fs from "node:fs";
import * as transfer from "../../../node_modules/@actions/cache/lib/internal/cacheHttpClient.js";
import { getCacheVersion } from "../../../node_modules/@actions/cache/lib/internal/cacheUtils.js";
import * as config from "../../../node_modules/@actions/cache/lib/internal/config.js";
import { internalCacheTwirpClient } from "../../../node_modules/@actions/cache/lib/internal/shared/cacheTwirpClient.js";
import { packFolder, unpack } from "./archive.js";

/** Keeps these entries apart from those that `actions/cache` writes in its own layout. */
const VERSION = getCacheVersion(["lectrace, tar and gzip"]);

// Tracing again is better than the client's usual half minute of retries.
const service = () => internalCacheTwirpClient({ maxAttempts: 2, retryIntervalMs: 1000 });

export function hasCacheService(): boolean {
  return config.getCacheServiceVersion() === "v2" && config.getCacheServiceURL() !== "";
}

/** Unpacks the newest entry whose key starts with `prefix` over `folder`, and gives that key. */
export async function restoreNewest(prefix: string, folder: string): Promise<string | undefined> {
  if (!config.isCacheReadable(config.getCacheMode())) return undefined;
  const entry = await service().GetCacheEntryDownloadURL({
    key: prefix,
    restoreKeys: [prefix],
    version: VERSION,
  });
  if (!entry.ok) return undefined;
  const archive = `${folder}.tgz`;
  await transfer.downloadCache(entry.signedDownloadUrl, archive, { useAzureSdk: true });
  unpack(archive, folder);
  return entry.matchedKey;
}

/** False if this job may only read the cache. */
export async function save(key: string, folder: string): Promise<boolean> {
  if (!config.isCacheWritable(config.getCacheMode())) return false;
  const archive = `${folder}.tgz`;
  packFolder(folder, archive);
  const { size } = fs.statSync(archive);

  const reserved = await service().CreateCacheEntry({ key, version: VERSION });
  if (!reserved.ok && reserved.message.startsWith(CACHE_WRITE_DENIED_PREFIX)) return false;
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
  return true;
}
