/** The site's files: fetched from beside the page, or read from within it in an export. */
import type { LectureEntry, SiteIndex } from "../../trace/format.js";
import { type Lecture, prepareLecture } from "../model/lecture.js";
import { readIndex, readTrace } from "../../trace/read.js";

const embedded = document.getElementById("lectrace-files")?.textContent;
let files: Record<string, string | undefined> | undefined;

function embeddedFile(path: string): string | undefined {
  return embedded ? (files ??= JSON.parse(embedded))[path] : undefined;
}

/** Always asks the server, since this is the one file whose name does not change with its content. */
export async function loadIndex(): Promise<SiteIndex> {
  return readIndex(await readFile("traces/index.json", "no-cache"));
}

export async function loadLecture(entry: LectureEntry): Promise<Lecture> {
  const read = async (cache: RequestCache) => prepareLecture(readTrace(await readFile(entry.trace, cache)));
  // The browser may have kept a bad answer from the middle of a deployment.
  return read("default").catch(() => read("reload"));
}

export function mediaUrl(src: string): string {
  return embeddedFile(src) ?? src;
}

/** The page is a pull request's preview, which has changes to review. */
export const isPreview = document.getElementById("lectrace-review") !== null;

/** A preview leaves out large media that a pull request does not change. */
export function isLeftOut(src: string): boolean {
  return Boolean(embedded) && src.startsWith("media/") && embeddedFile(src) === undefined;
}

async function readFile(path: string, cache: RequestCache): Promise<string> {
  if (embedded) {
    const text = embeddedFile(path);
    if (text === undefined) throw new Error(`${path} is not in this file. Export the lectures again.`);
    return text;
  }
  const response = await fetch(path, { cache }).catch(() => {
    throw new Error(`${path} could not be fetched. Check your connection.`);
  });
  if (!response.ok)
    throw new Error(`The server answered ${response.status} for ${path}. The site may need building again.`);
  return response.text();
}
