import { randomUUID } from "node:crypto";
import path from "node:path";
import { messageOf } from "../errors.js";
import type { Python } from "../python/interpreter.js";
import { type Job, scratchFolder } from "../runner/job.js";
import * as log from "../runner/log.js";
import { CACHED_FOLDER, hasCacheService, restoreNewest, save } from "./cache-service.js";

export interface TraceCache {
  /** Undefined outside GitHub, where the builder's own cache in the course lasts from run to run. */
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
  if (cache && !log.onGitHub()) return { folder: undefined, save: async () => {} };
  const parent = scratchFolder(job, "cache");
  const unsaved = { folder: path.join(parent, CACHED_FOLDER), save: async () => {} };
  if (!cache) return unsaved;
  if (!hasCacheService()) {
    log.warning(`This runner has no cache service, so every lecture is traced. ${SILENCE}`);
    return unsaved;
  }

  const series = python.version.split(".", 2).join(".");
  const part = shard ? `${shard.index}of${shard.count}` : "whole";
  const stem = `lectrace-${job.courseKey}-${process.platform}-${process.arch}-${series}-${part}`;
  // A pull request's own entries would hide its base branch's newer ones, so it takes both, the branch's on top.
  const prefixes = [...(forPullRequest ? [`${stem}-pull-`] : []), `${stem}-branch-`];
  try {
    for (const prefix of rebuild ? [] : prefixes) {
      const key = await restoreNewest(prefix, parent);
      if (key) log.info(`Restored the cache ${key}.`);
    }
  } catch (error) {
    log.warning(
      `The cache could not be restored, so lectures are traced again: ${messageOf(error)}. ${SILENCE}`,
    );
  }

  return {
    folder: unsaved.folder,
    async save() {
      const key = `${prefixes[0]}${randomUUID()}`;
      try {
        if (await save(key, parent)) log.info(`Saved the cache ${key}.`);
        else if (rebuild)
          log.warning("The fresh traces were not saved, so later runs may reuse older ones. Rebuild again.");
      } catch (error) {
        log.warning(`The cache could not be saved: ${messageOf(error)}. ${SILENCE}`);
      }
    },
  };
}
