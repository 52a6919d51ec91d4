/** What a pull request is told. It holds data only: whoever posts it writes the Markdown and every address. */
import type { FindOptions } from "@actions/artifact";
import fs from "node:fs";
import path from "node:path";
import * as v from "valibot";
import { mostImportant } from "../../trace/diff/lectures.js";
import { messageOf } from "../errors.js";
import { type Job, scratchFolder } from "../runner/job.js";
import { downloadFolder, latestUploads, uploadFolder } from "../storage/artifacts.js";
import { DetailSchema, LectureChangeSchema } from "./change-schema.js";

export const Commit = v.pipe(v.string(), v.regex(/^[0-9a-f]{40}([0-9a-f]{24})?$/));

const Report = v.object({
  /** A workflow may post the report of a build that is pinned to an earlier release. */
  version: v.picklist([1, 2]),
  title: v.string(),
  /** What was built, and what line numbers refer to: as a rule, the merge commit. */
  commit: Commit,
  /** The course's folder in the repository, if the job that built it could tell. */
  folder: v.optional(v.string()),
  /** Whether the site is the base's, byte for byte. */
  same: v.optional(v.boolean()),
  settings: v.optional(v.pipe(v.array(DetailSchema), v.maxLength(10))),
  /** Why the course itself could not be built. */
  problem: v.optional(v.string()),
  base: v.object({ commit: v.optional(Commit), problem: v.optional(v.string()) }),
  lectures: v.array(LectureChangeSchema),
  preview: v.optional(
    v.object({
      /** Absent if not even one lecture is small enough. */
      artifact: v.optional(v.pipe(v.number(), v.safeInteger(), v.minValue(1))),
      /** The lectures in it, if those are not all. */
      only: v.optional(v.array(v.string())),
      storageFull: v.optional(v.boolean()),
    }),
  ),
});

export type Report = v.InferOutput<typeof Report>;

const LARGEST_REPORT = 20_000_000;

export async function uploadReport(job: Job, report: Report): Promise<void> {
  const folder = scratchFolder(job, "report");
  // Parsing drops what only the preview needs.
  const data = v.parse(Report, report);
  while (Buffer.byteLength(JSON.stringify(data)) > LARGEST_REPORT && data.lectures.some(hasSeveralPlaces)) {
    for (const lecture of data.lectures) {
      const { length } = lecture.differences;
      lecture.differences = mostImportant(lecture.differences, Math.ceil(length / 2));
      lecture.unlisted = (lecture.unlisted ?? 0) + Math.floor(length / 2);
    }
  }
  fs.writeFileSync(path.join(folder, "report.json"), JSON.stringify(data));
  await uploadFolder(nameOf(job), folder);
}

export async function downloadReport(job: Job, where: FindOptions): Promise<Report | undefined> {
  const artifact = (await latestUploads(where)).get(nameOf(job));
  if (!artifact) return undefined;
  const refuse = (reason: string) =>
    new Error(
      `The artifact ${artifact.name} is not a report that this version of the action can post: ${reason}.`,
    );
  const tooLarge = `it is larger than ${LARGEST_REPORT / 1e6} MB`;
  if (artifact.size > LARGEST_REPORT) throw refuse(tooLarge);
  const file = path.join(await downloadFolder(job, artifact, where), "report.json");
  if (!fs.existsSync(file)) throw refuse("it holds no report.json");
  if (fs.statSync(file).size > LARGEST_REPORT) throw refuse(tooLarge);
  try {
    return v.parse(Report, JSON.parse(fs.readFileSync(file, "utf8")), { abortEarly: true });
  } catch (error) {
    throw refuse(
      v.isValiError(error) ? `${v.getDotPath(error.issues[0]) ?? "its content"} is wrong` : messageOf(error),
    );
  }
}

function hasSeveralPlaces({ differences }: Report["lectures"][number]): boolean {
  return differences.length > 1;
}

function nameOf(job: Job): string {
  return `lectrace-report-${job.courseKey}`;
}
