import { randomUUID } from "node:crypto";
import { messageOf } from "../errors.js";
import type { Python } from "../python/interpreter.js";
import { seriesOf } from "../python/version.js";
import type { Job } from "../runner/job.js";
import * as log from "../runner/log.js";
import { LayeredCache } from "./cache-layers.js";
import { hasCacheService } from "./cache-service.js";
import { CACHE_FULL, isStorageFull } from "./quota.js";

export interface TraceCache {
  /** Undefined without a cache service, when the builder's own cache in the course lasts from run to run. */
  folder: string | undefined;
  /** Does nothing unless a lecture was `traced`, or the builder has downloaded something. */
  save(traced: boolean): Promise<void>;
}

/**
 * Entries never change, so each save has a new key and a restore takes the newest. The builder checks each trace
 * by content and prunes the folder, so the key only has to keep unrelated builds from displacing one another.
 */
export async function openTraceCache(job: Job, python: Python, forPullRequest: boolean): Promise<TraceCache> {
  const { cache, rebuild, shard } = job.inputs;
  if (cache && !(log.onGitHub() && hasCacheService())) {
    if (log.onGitHub())
      log.warning("This runner has no cache service, so traces are kept only in the workspace.");
    return { folder: undefined, save: async () => {} };
  }
  const layers = new LayeredCache(job);
  const { folder } = layers;
  if (!cache) return { folder, save: async () => {} };

  const part = shard ? `${shard.index}of${shard.count}` : "whole";
  const stem = `lectrace-${job.courseKey}-${process.platform}-${process.arch}-${seriesOf(python.version)}-${part}`;
  // A pull request's own entries would hide its base branch's newer ones, so it takes both, the branch's on top.
  const prefixes = [...(forPullRequest ? [`${stem}-pull-`] : []), `${stem}-branch-`];
  try {
    for (const prefix of rebuild ? [] : prefixes) {
      const key = await layers.restore(prefix);
      if (key) log.info(`Restored the cache ${key}.`);
    }
  } catch (error) {
    log.warning(`The cache could not be restored, so lectures are traced again: ${messageOf(error)}.`);
  }

  return {
    folder,
    async save(traced) {
      if (!traced && !layers.hasGained("downloads")) return;
      const key = `${prefixes[0]}${randomUUID()}`;
      try {
        const saved = await layers.save(key);
        log.info(
          saved ? `Saved the cache ${key}.` : "This job may only read the cache, so nothing was saved.",
        );
      } catch (error) {
        const effect = rebuild ? "may reuse older traces" : "will trace these lectures again";
        const remedy = isStorageFull(error) ? `\n${CACHE_FULL}` : "";
        log.warning(`The cache could not be saved, so later runs ${effect}: ${messageOf(error)}.${remedy}`);
      }
    },
  };
}
