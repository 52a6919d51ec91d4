import { randomUUID } from "node:crypto";
import { messageOf } from "../errors.js";
import type { Python } from "../python/interpreter.js";
import { seriesOf } from "../python/version.js";
import { type Job, scratchFolder } from "../runner/job.js";
import * as log from "../runner/log.js";
import { hasCacheService, restoreNewest, save } from "./cache-service.js";

export interface TraceCache {
  /** Undefined without a cache service, when the builder's own cache in the course lasts from run to run. */
  folder: string | undefined;
  save(): Promise<void>;
}

const SILENCE = 'Set "cache: false" to do without it.';

/**
 * Entries never change, so each save has a new key and a restore takes the newest. The builder checks each trace
 * by content and prunes the folder, so the key only has to keep unrelated builds from displacing one another.
 */
export async function openTraceCache(job: Job, python: Python, forPullRequest: boolean): Promise<TraceCache> {
  const { cache, rebuild, shard } = job.inputs;
  if (cache && !(log.onGitHub() && hasCacheService())) {
    if (log.onGitHub())
      log.warning(`This runner has no cache service, so traces are kept only in the workspace. ${SILENCE}`);
    return { folder: undefined, save: async () => {} };
  }
  const folder = scratchFolder(job, "cache");
  if (!cache) return { folder, save: async () => {} };

  const part = shard ? `${shard.index}of${shard.count}` : "whole";
  const stem = `lectrace-${job.courseKey}-${process.platform}-${process.arch}-${seriesOf(python.version)}-${part}`;
  // A pull request's own entries would hide its base branch's newer ones, so it takes both, the branch's on top.
  const prefixes = [...(forPullRequest ? [`${stem}-pull-`] : []), `${stem}-branch-`];
  try {
    for (const prefix of rebuild ? [] : prefixes) {
      const key = await restoreNewest(prefix, folder);
      if (key) log.info(`Restored the cache ${key}.`);
    }
  } catch (error) {
    log.warning(
      `The cache could not be restored, so lectures are traced again: ${messageOf(error)}. ${SILENCE}`,
    );
  }

  return {
    folder,
    async save() {
      const key = `${prefixes[0]}${randomUUID()}`;
      try {
        const saved = await save(key, folder);
        log.info(
          saved ? `Saved the cache ${key}.` : "This job may only read the cache, so nothing was saved.",
        );
      } catch (error) {
        const effect = rebuild ? "may reuse older traces" : "will trace these lectures again";
        log.warning(`The cache could not be saved, so later runs ${effect}: ${messageOf(error)}. ${SILENCE}`);
      }
    },
  };
}
