/** A pull request's lectures as one HTML file, which also holds its changes. */
import artifacts from "@actions/artifact";
import fs from "node:fs";
import path from "node:path";
import { REVIEW_ELEMENT, type ReviewData } from "../../trace/diff/review.js";
import { callBuilder } from "../building/builder.js";
import type { Site } from "../building/site.js";
import type { Python } from "../python/interpreter.js";
import { type Job, scratchFolder } from "../runner/job.js";
import { unique } from "../storage/artifacts.js";
import { chooseContents, type Contents } from "./preview-contents.js";
import type { Report } from "./report-data.js";

const RETENTION_DAYS = 14;
const FILES_ELEMENT = '<script type="application/json" id="lectrace-files">';

export interface Comparison {
  site: Site;
  base: Site | undefined;
  changes: ReviewData;
  /** False if the base could not be built, when every lecture counts as changed. */
  compared: boolean;
}

export async function uploadPreview(
  job: Job,
  python: Python,
  { site, base, changes, compared }: Comparison,
): Promise<Report["preview"]> {
  const contents = chooseContents(site, base, changes);
  const ids = contents.lectures.map(({ id }) => id);
  const only = ids.length < site.index.lectures.length ? ids : undefined;
  if (ids.length === 0) return { only };

  const folder = scratchFolder(job, "preview");
  const part = path.join(folder, "site");
  writePart(part, site, base, contents);
  // Uploaded unzipped, the file gives the artifact its name.
  const file = path.join(folder, `${unique("lectures-preview")}.html`);
  await callBuilder(python, folder, ["export", `--from-site=${part}`, `--output=${file}`], false);
  if (compared) embedReview(file, contents.review);
  const options = { skipArchive: true, retentionDays: RETENTION_DAYS };
  return {
    artifact: (await artifacts.uploadArtifact(path.basename(file), [file], folder, options)).id,
    only,
  };
}

/** A site of these contents alone, for the builder to pack. */
function writePart(folder: string, site: Site, base: Site | undefined, contents: Contents): void {
  const { lectures, earlierMedia } = contents;
  for (const name of new Set(lectures.flatMap(({ trace, media }) => [trace, ...media])))
    site.copy(name, folder);
  for (const name of earlierMedia) base?.copy(name, folder);
  // The builder packs the media that some lecture lists.
  const listed = lectures.with(0, { ...lectures[0]!, media: [...lectures[0]!.media, ...earlierMedia] });
  fs.writeFileSync(
    path.join(folder, "traces/index.json"),
    JSON.stringify({ ...site.index, lectures: listed }),
  );
}

function embedReview(file: string, review: ReviewData): void {
  // With no `<` left, nothing in a lecture can close the script element.
  const json = JSON.stringify(review).replaceAll("<", "\\u003c");
  const element = `<script type="application/json" id="${REVIEW_ELEMENT}">${json}</script>`;
  fs.writeFileSync(
    file,
    fs.readFileSync(file, "utf8").replace(FILES_ELEMENT, (opening) => element + opening),
  );
}
