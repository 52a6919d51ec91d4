/** A report as Markdown. */
import { isChanged, isOnlyComment, type LectureChange, needsReview } from "../../trace/diff/change.js";
import { code, codeBlock, count, linesThatFit, number, prose, row, signed } from "../markdown.js";
import { ARTIFACTS_FULL } from "../storage/quota.js";
import { describeDetail, explain } from "./explanation.js";
import { Links, type Origin } from "./links.js";
import { PREVIEW_MEGABYTES } from "./preview-contents.js";
import type { Report } from "./report-data.js";

/** For the notes that say what was left out. */
const RESERVE = 400;
/** Places listed of each lecture: the first of these numbers with which all lectures fit. */
const PLACES = [100, 30, 10, 3, 1];

/** At most `length` characters: the table comes first, and explanations take what room is left. */
export function renderReport(report: Report, origin: Origin, length: number): string {
  const links = new Links(origin, report);
  const course = report.folder ?? origin.course;
  const folder = course === "." ? "" : ` (${code(course)})`;
  const heading = `### Changes to ${report.title ? prose(report.title) : "the lectures"}${folder}`;
  const against =
    report.base.commit && !report.base.problem ? `, compared with ${links.commit(report.base.commit)}` : "";
  const footer = `<sub>Built from ${links.commit(report.commit)}${against} · [Log](${origin.runUrl})</sub>`;
  if (report.problem !== undefined)
    return [heading, "**The course could not be built.**", excerpt(report.problem), footer].join("\n\n");

  const compared = report.base.problem === undefined;
  const changed = report.lectures.filter(isChanged);
  const opening = [
    heading,
    compared ? headline(report, changed) : withoutBase(report),
    previewLine(report, links),
    (report.settings ?? []).map((setting) => `- ${describeDetail(setting)[0]}`).join("\n"),
  ];
  let room = length - RESERVE - opening.join("\n\n").length - footer.length;
  const same = report.lectures.filter((lecture) => !isChanged(lecture));
  const unchanged = changed.length > 0 && same.length > 0 ? unchangedLine(same) : "";
  room -= unchanged.length;

  // Failures come first, so that they are never what is left out.
  const ordered = [...changed.filter(({ error }) => error), ...changed.filter(({ error }) => !error)];
  const toExplain = [...ordered, ...same.filter(needsReview)];
  const explained = (places: number) => toExplain.map((one) => explain(one, links, places)).filter(Boolean);
  const table = tableOf(ordered, compared, room - Math.min(room / 8, explained(1).join("\n\n").length));
  room -= table.length;
  const explanations = explained(
    PLACES.find((places) => explained(places).join("\n\n").length + 2 <= room) ?? 1,
  );
  const kept = explanations.filter((text) => (room -= text.length + 2) >= 0);
  const missing = explanations.length - kept.length;
  const note = missing ? `There is no room here for the details of ${count(missing, "more lecture")}.` : "";
  return [...opening, table, unchanged, ...kept, note, footer].filter(Boolean).join("\n\n");
}

function headline({ lectures, same }: Report, changed: LectureChange[]): string {
  const [before, after] = [total(lectures, "before"), total(lectures, "after")];
  if (changed.length === 0) {
    const remark = same ? " The site is the same as the base's." : onlyComments(lectures);
    return `No lecture runs differently: ${count(lectures.length, "lecture")}, ${count(after, "step")}.${remark}`;
  }
  const failed = changed.filter(({ error }) => error).length;
  return (
    `${number(changed.length)} of ${count(lectures.length, "lecture")} changed${failed ? `, **${number(failed)} failed**` : ""}. ` +
    `Steps: ${number(before)} → ${number(after)} (${signed(after - before)}).`
  );
}

function withoutBase({ base }: Report): string {
  return `**The base could not be built**, so these lectures are compared with nothing.\n\n${excerpt(base.problem ?? "")}`;
}

function previewLine({ preview, lectures }: Report, links: Links): string {
  if (!preview) return "";
  if (preview.storageFull) return `No preview. ${ARTIFACTS_FULL}`;
  const url = links.previewUrl();
  if (!url) return "No preview: the lectures are too large for one.";
  const link = `**[Open the preview](${url})**`;
  const included = preview.only && new Set(preview.only);
  if (!included) return link;
  const missing = lectures.filter(
    (one) => needsReview(one) && one.after !== undefined && !included.has(one.id),
  );
  return missing.length > 0
    ? `${link} · It holds at most ${PREVIEW_MEGABYTES} MB, and so lacks ${count(missing.length, "changed lecture")}.`
    : `${link} · To stay small, it leaves out some lectures that did not change.`;
}

function tableOf(lectures: LectureChange[], compared: boolean, room: number): string {
  if (lectures.length === 0) return "";
  const steps = (value: number | undefined) => (value === undefined ? "–" : number(value));
  const lines = (withTitles: boolean) => [
    compared ? row("Lecture", "Before", "After", "Difference", "Change") : row("Lecture", "Steps", "Result"),
    compared ? "|---|--:|--:|--:|---|" : "|---|--:|---|",
    ...lectures.map((lecture) => {
      const { id, title, before, after, error } = lecture;
      const name = withTitles ? `${code(id)} ${prose(title)}` : code(id, 70);
      return compared
        ? row(name, steps(before), steps(after), signed((after ?? 0) - (before ?? 0)), verdict(lecture))
        : row(name, steps(after), error ? "**failed**" : "built");
    }),
  ];
  const full = lines(true).join("\n");
  return full.length <= room ? full : linesThatFit(lines(false), room);
}

function verdict({ before, after, renamedFrom, error, failedBefore, differences }: LectureChange): string {
  if (after === undefined) return "removed";
  const words = [
    before === undefined && "added",
    renamedFrom !== undefined && `renamed from ${code(renamedFrom, 70)}`,
    error
      ? failedBefore
        ? "**still fails**"
        : "**failed**"
      : failedBefore
        ? "fixed"
        : !differences.every(isOnlyComment) && "changed",
  ];
  return words.filter(Boolean).join(", ") || "changed";
}

function unchangedLine(lectures: LectureChange[]): string {
  return `${count(lectures.length, "other lecture")} unchanged, with ${count(total(lectures, "after"), "step")}.${onlyComments(lectures)}`;
}

function onlyComments(lectures: LectureChange[]): string {
  const edited = lectures.filter(needsReview).length;
  return edited ? ` Comments differ in ${number(edited)} of them.` : "";
}

function total(lectures: LectureChange[], side: "before" | "after"): number {
  return lectures.reduce((sum, lecture) => sum + (lecture[side] ?? 0), 0);
}

/** A message's first line names what failed, and its last lines say why. */
function excerpt(message: string): string {
  const lines = message
    .trim()
    .split(/\r\n?|\n/)
    .map((line) => line.slice(0, 300));
  return codeBlock((lines.length > 12 ? [lines[0]!, "…", ...lines.slice(-10)] : lines).join("\n"));
}
