/** Which lectures were added, removed, renamed or changed. */
import type { LectureEntry, SiteIndex, TraceFile } from "../format.js";
import { shorten } from "../shorten.js";
import type { Detail, Difference, LectureChange } from "./change.js";
import { findRenames } from "./renames.js";
import { findDifferences } from "./differences.js";

export const MOST_DIFFERENCES = 300;
/** What follows from other changes, and so is the first to be left out. */
const EFFECTS: Detail["subject"][] = ["variable", "result", "flow"];

/** A built site, wherever its files are. */
export interface ReadableSite {
  index: SiteIndex;
  trace(lecture: LectureEntry): TraceFile;
}

/** In the order of `after`, followed by the lectures that were removed. Without `before`, all are new. */
export function compareSites(before: ReadableSite | undefined, after: ReadableSite): LectureChange[] {
  const earlier = new Map(before?.index.lectures.map((lecture) => [lecture.id, lecture]));
  const added = after.index.lectures.filter(({ id }) => !earlier.has(id));
  const present = new Set(after.index.lectures.map(({ id }) => id));
  const gone = [...earlier.values()].filter(({ id }) => !present.has(id));
  const sources = (site: ReadableSite, lectures: LectureEntry[]) =>
    new Map(lectures.map((lecture) => [lecture.id, site.trace(lecture).source]));
  const renames =
    before && gone.length > 0 && added.length > 0
      ? findRenames(sources(before, gone), sources(after, added))
      : new Map<string, string>();

  const changes = after.index.lectures.map((lecture): LectureChange => {
    const renamedFrom = renames.get(lecture.id);
    const old = earlier.get(renamedFrom ?? lecture.id);
    const { id, title, steps, error } = lecture;
    return {
      id,
      title,
      renamedFrom,
      before: old?.steps,
      after: steps,
      failedBefore: Boolean(old?.error),
      error: error && {
        type: error.type,
        message: shorten(error.message, 500),
        file: error.file,
        line: error.line,
        cell: error.cell,
      },
      // A trace is named by its content, so most are never opened.
      ...(before && old && old.trace !== lecture.trace
        ? compareTraces(before.trace(old), after.trace(lecture))
        : { functions: [], differences: [] }),
    };
  });
  const renamed = new Set(renames.values());
  for (const { id, title, steps } of gone)
    if (!renamed.has(id)) changes.push({ id, title, before: steps, functions: [], differences: [] });
  return changes;
}

export function compareTraces(
  before: TraceFile,
  after: TraceFile,
): Pick<LectureChange, "functions" | "differences" | "unlisted"> {
  const [old, now] = [stepsByFunction(before), stepsByFunction(after)];
  const functions = [...new Set([...now.keys(), ...old.keys()])]
    .map((name) => ({ name, before: old.get(name) ?? 0, after: now.get(name) ?? 0 }))
    .filter((steps) => steps.before !== steps.after)
    .sort((a, b) => Math.abs(b.after - b.before) - Math.abs(a.after - a.before));
  const all = findDifferences(before, after);
  const differences = mostImportant(all, MOST_DIFFERENCES);
  return { functions, differences, unlisted: all.length - differences.length || undefined };
}

/** At most `count` of them, in their order. */
export function mostImportant(differences: Difference[], count: number): Difference[] {
  const rank = ({ details }: Difference) => Number(details.every(({ subject }) => EFFECTS.includes(subject)));
  const kept = new Set(differences.toSorted((a, b) => rank(a) - rank(b)).slice(0, count));
  return differences.filter((difference) => kept.has(difference));
}

/** The settings that concern the whole course. */
export function compareSettings(before: SiteIndex, after: SiteIndex): Detail[] {
  const [old, now] = [before, after].map(({ title, ahead = "hidden", digits = 4 }) => ({
    title,
    ahead,
    digits,
  }));
  return (["title", "ahead", "digits"] as const)
    .filter((name) => old![name] !== now![name])
    .map((name) => ({ subject: "setting", name, before: String(old![name]), after: String(now![name]) }));
}

function stepsByFunction({ steps, calls, functions }: TraceFile): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [, call] of steps) {
    const name = functions[calls[call!]![0]]!.qualified;
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return counts;
}
