/** What a shard hands to the job that merges. */
import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import type { Built } from "../building/builder.js";
import { messageOf } from "../errors.js";
import type { Shard } from "../inputs.js";
import type { Base } from "../pull-request/base.js";
import { Commit } from "../pull-request/report-data.js";
import { type Job, scratchFolder } from "../runner/job.js";
import { packSite, unpack } from "./archive.js";
import { downloadFolder, latestUploads, uploadFolder } from "./artifacts.js";

const Facts = v.object({
  /** The lectures that were run rather than reused, which a site does not record. */
  traced: v.array(v.string()),
  base: v.optional(v.object({ commit: v.optional(Commit), problem: v.optional(v.string()) })),
});

export interface DownloadedShard {
  site: string;
  traced: string[];
  base: Base | undefined;
}

export async function uploadShard(
  job: Job,
  shard: Shard,
  built: Built,
  base: Base | undefined,
): Promise<void> {
  const folder = scratchFolder(job, "shard");
  packSite(built.output, path.join(folder, "site.tar"));
  if (base?.site) packSite(base.site, path.join(folder, "base.tar"));
  const facts: v.InferInput<typeof Facts> = {
    traced: built.lectures.filter(({ status }) => status === "traced").map(({ id }) => id),
    base: base && { commit: base.commit, problem: base.problem },
  };
  fs.writeFileSync(path.join(folder, "shard.json"), JSON.stringify(facts));
  await uploadFolder(nameOf(job, shard), folder);
}

export async function downloadShards(job: Job): Promise<DownloadedShard[]> {
  const uploads = await latestUploads();
  const pattern = new RegExp(`^lectrace-shard-${job.courseKey}-\\d{1,3}-of-(\\d{1,3})$`);
  const count = Number([...uploads.keys()].map((name) => pattern.exec(name)?.[1]).findLast(Boolean));
  const remedy = "Look at the jobs that trace them. Shards are kept for a day; after that, re-run all jobs.";
  if (!count)
    throw new Error(`This run has no shards of the course in ${JSON.stringify(job.course)}. ${remedy}`);
  const shards = Array.from({ length: count }, (_, offset) => ({ index: offset + 1, count }));
  const missing = shards
    .filter((shard) => !uploads.has(nameOf(job, shard)))
    .map(({ index }) => `${index}/${count}`);
  if (missing.length > 0) throw new Error(`These shards are missing: ${missing.join(", ")}. ${remedy}`);

  const downloaded = [];
  for (const shard of shards) {
    const folder = await downloadFolder(job, uploads.get(nameOf(job, shard))!);
    try {
      downloaded.push(readShard(job, folder));
    } catch (cause) {
      throw new Error(
        `Shard ${shard.index}/${count} cannot be read: ${messageOf(cause)}. Run its job again.`,
        { cause },
      );
    }
  }
  return downloaded;
}

function readShard(job: Job, folder: string): DownloadedShard {
  const siteIn = (archive: string): string => {
    const site = scratchFolder(job, "part");
    unpack(path.join(folder, archive), site);
    return site;
  };
  const { traced, base } = v.parse(
    Facts,
    JSON.parse(fs.readFileSync(path.join(folder, "shard.json"), "utf8")),
  );
  const baseSite = fs.existsSync(path.join(folder, "base.tar")) ? siteIn("base.tar") : undefined;
  return { site: siteIn("site.tar"), traced, base: base && { ...base, site: baseSite } };
}

function nameOf(job: Job, { index, count }: Shard): string {
  return `lectrace-shard-${job.courseKey}-${index}-of-${count}`;
}
