import path from "node:path";
import { askBuilder, type Built } from "../building/builder.js";
import { publishedFolder } from "../building/publishing.js";
import { type Base, unavailable } from "../pull-request/base.js";
import { pullRequestOfEvent } from "../pull-request/event.js";
import { reportChanges, reportingFailure } from "../pull-request/deliver.js";
import { findPython, type Python } from "../python/interpreter.js";
import { ANY_VERSION } from "../python/version.js";
import { isWithin, type Job, scratchFolder } from "../runner/job.js";
import { addOtherFiles } from "../storage/other-files.js";
import { type DownloadedShard, downloadShards } from "../storage/shards.js";
import { conclude } from "./conclude.js";

export async function merge(job: Job): Promise<void> {
  const { python, shards, built, root } = await reportingFailure(job, async () => {
    const shards = await downloadShards(job);
    const python = await findPython(job, ANY_VERSION);
    return { python, shards, ...(await assemble(job, python, shards)) };
  });
  const traced = new Set(shards.flatMap((shard) => shard.traced));
  for (const lecture of built.lectures)
    if (!lecture.error) lecture.status = traced.has(lecture.id) ? "traced" : "reused";

  const pull = pullRequestOfEvent();
  if (pull)
    await reportChanges(
      job,
      pull,
      python,
      built.output,
      await mergeBase(job, python, shards),
      shards[0]!.course,
    );
  await conclude(job, built, root);
}

/** Lays out in the workspace what one job would have left there. */
async function assemble(job: Job, python: Python, shards: DownloadedShard[]) {
  const { layout } = shards[0]!;
  const { publish = layout?.publish, output = layout?.output ?? "_site" } = job.inputs;
  const folder = path.resolve(job.workspace, job.course, output);
  if (publish && (!layout || (!job.inputs.output && !isWithin(job.workspace, folder))))
    throw new Error(
      `The shards do not carry the folder ${JSON.stringify(publish)}. Give them the same "publish".`,
    );
  const sites = shards.map(({ site }) => site);
  const built = await mergeSites(job, python, sites, folder);
  const root = publishedFolder(job, built.output, publish);
  addOtherFiles(sites, built.output, "traces/index.json");
  addOtherFiles(
    shards.flatMap(({ around }) => around ?? []),
    root,
  );
  return { built, root };
}

async function mergeBase(job: Job, python: Python, shards: DownloadedShard[]): Promise<Base> {
  const parts = shards.map(({ base }): Base => base ?? { problem: "A shard was traced without the base." });
  const broken = parts.find(({ problem }) => problem !== undefined);
  if (broken) return broken;
  const commit = parts[0]?.commit;
  const sites = parts.flatMap(({ site }) => site ?? []);
  if (sites.length === 0) return { commit };
  try {
    return {
      commit,
      site: (await mergeSites(job, python, sites, path.join(scratchFolder(job, "base"), "site"))).output,
    };
  } catch (error) {
    return unavailable(commit, error);
  }
}

function mergeSites(job: Job, python: Python, sites: string[], output: string): Promise<Built> {
  return askBuilder(python, scratchFolder(job, "merge"), ["merge", ...sites, `--output=${output}`]);
}
