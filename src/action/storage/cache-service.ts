/** One folder in and out of the Actions cache. */
import { isFeatureAvailable, saveCache } from "@actions/cache";
import path from "node:path";
// `restoreCache` unpacks with `tar -P`, which lets an entry write anywhere. These are the steps that precede that.
import { downloadCache } from "../../../node_modules/@actions/cache/lib/internal/cacheHttpClient.js";
import {
  getCacheVersion,
  getCompressionMethod,
} from "../../../node_modules/@actions/cache/lib/internal/cacheUtils.js";
import {
  getCacheMode,
  getCacheServiceVersion,
  isCacheReadable,
} from "../../../node_modules/@actions/cache/lib/internal/config.js";
import { internalCacheTwirpClient } from "../../../node_modules/@actions/cache/lib/internal/shared/cacheTwirpClient.js";
import { unpack } from "./archive.js";

/** Part of an entry's version, so it is relative: the same on every runner. */
export const CACHED_FOLDER = "lectrace-cache";

export function hasCacheService(): boolean {
  return isFeatureAvailable() && getCacheServiceVersion() === "v2";
}

/** Unpacks the newest entry whose key starts with `prefix` over `parent/lectrace-cache`, and gives that key. */
export async function restoreNewest(prefix: string, parent: string): Promise<string | undefined> {
  if (!isCacheReadable(getCacheMode())) return undefined;
  // Tracing again is better than the client's usual half minute of retries.
  const entry = await internalCacheTwirpClient({
    maxAttempts: 2,
    retryIntervalMs: 1000,
  }).GetCacheEntryDownloadURL({
    key: prefix,
    restoreKeys: [prefix],
    version: getCacheVersion([CACHED_FOLDER], await getCompressionMethod()),
  });
  if (!entry.ok) return undefined;
  const archive = path.join(parent, "download");
  await downloadCache(entry.signedDownloadUrl, archive, { useAzureSdk: true });
  unpack(archive, parent);
  return entry.matchedKey;
}

/** Whether the service took `parent/lectrace-cache`. The client logs the reason if not. */
export async function save(key: string, parent: string): Promise<boolean> {
  // The client finds paths from the working directory and stores them relative to the workspace.
  const [folder, environment] = [process.cwd(), process.env];
  process.chdir(parent);
  process.env = { ...environment, GITHUB_WORKSPACE: process.cwd() };
  try {
    return (await saveCache([CACHED_FOLDER], key)) !== -1;
  } finally {
    process.env = environment;
    process.chdir(folder);
  }
}
