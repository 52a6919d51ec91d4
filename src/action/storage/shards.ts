/** What a shard hands to the job that merges. */
import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import type { Built } from "../building/builder.js";
import { nameFrom, publishedFolder } from "../building/publishing.js";
import { messageOf } from "../errors.js";
import type { Shard } from "../inputs.js";
import type { Base } from "../pull-request/base.js";
import { Commit } from "../pull-request/report-data.js";
import { type Job, scratchFolder } from "../runner/job.js";
import { courseInRepository } from "../runner/repository.js";
import { packSite, unpack } from "./archive.js";
import { downloadFolder, latestUploads, uploadFolder } from "./artifacts.js";
import { uploadProblem } from "./quota.js";

const Facts = v.object({
  /** The lectures that were run rather than reused, which a site does not record. */
  traced: v.array(v.string()),
  base: v.optional(v.object({ commit: v.optional(Commit), problem: v.optional(v.string()) })),
  /** The course's folder in the repository. */
  course: v.optional(v.string()),
  /** If a folder around the site is deployed: both, from the course's folder. */
  layout: v.optional(v.object({ publish: v.string(), output: v.string() })),
});

export interface DownloadedShard extends Omit<v.InferOutput<typeof Facts>, "base"> {
  site: string;
  /** The rest of the folder that is deployed. */
  around: string | undefined;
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
  const root = publishedFolder(job, built.output);
  if (root !== built.output) packSite(root, path.join(folder, "around.tar"), built.output);
  const fromCourse = (one: string) =>
    nameFrom(path.join(fs.realpathSync(job.workspace), job.course), one) || ".";
  const facts: v.InferInput<typeof Facts> = {
    traced: built.lectures.filter(({ status }) => status === "traced").map(({ id }) => id),
    base: base && { commit: base.commit, problem: base.problem },
    course: courseInRepository(job),
    layout: job.inputs.publish ? { publish: fromCourse(root), output: fromCourse(built.output) } : undefined,
  };
  fs.writeFileSync(path.join(folder, "shard.json"), JSON.stringify(facts));
  await uploadFolder(nameOf(job, shard), folder).catch((cause: unknown) => {
    throw new Error(`The shard could not be uploaded: ${uploadProblem(cause, "Run the job again.")}`, {
      cause,
    });
  });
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
  const { base, ...facts } = v.parse(
    Facts,
    JSON.parse(fs.readFileSync(path.join(folder, "shard.json"), "utf8")),
  );
  const ifPresent = (archive: string) =>
    fs.existsSync(path.join(folder, archive)) ? siteIn(archive) : undefined;
  return {
    ...facts,
    site: siteIn("site.tar"),
    around: ifPresent("around.tar"),
    base: base && { ...base, site: ifPresent("base.tar") },
  };
}

function nameOf(job: Job, { index, count }: Shard): string {
  return `lectrace-shard-${job.courseKey}-${index}-of-${count}`;
}
