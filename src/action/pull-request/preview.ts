import artifacts from "@actions/artifact";
import path from "node:path";
import { callBuilder } from "../building/builder.js";
import type { Site } from "../building/site.js";
import type { Python } from "../python/interpreter.js";
import { type Job, scratchFolder } from "../runner/job.js";
import { unique } from "../storage/artifacts.js";
import type { Report } from "./report-data.js";

/** Of traces and media. The viewer comes on top. */
export const PREVIEW_MEGABYTES = 25;

const RETENTION_DAYS = 14;

export async function uploadPreview(
  job: Job,
  python: Python,
  site: Site,
  changed: string[],
): Promise<Report["preview"]> {
  const all = site.index.lectures.map(({ id }) => id);
  const only = thoseThatFit(site, all).length === all.length ? undefined : thoseThatFit(site, changed);
  if (only?.length === 0) return { only };

  const folder = scratchFolder(job, "preview");
  // Uploaded unzipped, the file gives the artifact its name.
  const file = path.join(folder, `${unique("lectures-preview")}.html`);
  const selection = only?.map((id) => `--only=${id}`) ?? [];
  await callBuilder(
    python,
    folder,
    ["export", `--from-site=${site.folder}`, ...selection, `--output=${file}`],
    false,
  );
  const options = { skipArchive: true, retentionDays: RETENTION_DAYS };
  return {
    artifact: (await artifacts.uploadArtifact(path.basename(file), [file], folder, options)).id,
    only,
  };
}

function thoseThatFit(site: Site, ids: string[]): string[] {
  const wanted = new Set(ids);
  const included = new Set<string>();
  const fitting = [];
  let room = PREVIEW_MEGABYTES * 1e6;
  for (const { id, trace, media } of site.index.lectures.filter(({ id }) => wanted.has(id))) {
    const extra = media.filter((name) => !included.has(name));
    // Media are inlined as base64.
    const size = extra.reduce((sum, name) => sum + (site.sizeOf(name) * 4) / 3, site.sizeOf(trace));
    if (size > room) continue;
    room -= size;
    fitting.push(id);
    for (const name of extra) included.add(name);
  }
  return fitting;
}
