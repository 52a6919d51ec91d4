/** A report as Markdown. */
import { isChanged, type LectureChange } from "../../trace/diff/change.js";
import { code, codeBlock, count, linesThatFit, number, prose, row, signed } from "../markdown.js";
import { explain } from "./explanation.js";
import { Links, type Origin } from "./links.js";
import { PREVIEW_MEGABYTES } from "./preview.js";
import type { Report } from "./report-data.js";

/** For the notes that say what was left out. */
const RESERVE = 400;

/** At most `length` characters: the table comes first, and explanations take what room is left. */
export function renderReport(report: Report, origin: Origin, length: number): string {
  const links = new Links(origin, report);
  const folder = origin.course === "." ? "" : ` (${code(origin.course)})`;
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
  ];
  let room = length - RESERVE - opening.join("\n\n").length - footer.length;
  const same = report.lectures.filter((lecture) => !isChanged(lecture));
  const unchanged = changed.length > 0 && same.length > 0 ? unchangedLine(same) : "";
  room -= unchanged.length;

  // Failures come first, so that they are never what is left out.
  const ordered = [...changed.filter(({ error }) => error), ...changed.filter(({ error }) => !error)];
  const explanations = ordered.map((lecture) => explain(lecture, links)).filter(Boolean);
  const table = tableOf(ordered, compared, room - Math.min(room / 8, explanations.join("\n\n").length));
  room -= table.length;
  const kept = explanations.filter((text) => (room -= text.length + 2) >= 0);
  const missing = explanations.length - kept.length;
  const note = missing ? `There is no room here for the details of ${count(missing, "more lecture")}.` : "";
  return [...opening, table, unchanged, ...kept, note, footer].filter(Boolean).join("\n\n");
}

function headline({ lectures }: Report, changed: LectureChange[]): string {
  const [before, after] = [total(lectures, "before"), total(lectures, "after")];
  if (changed.length === 0)
    return `No lecture runs differently: ${count(lectures.length, "lecture")}, ${count(after, "step")}.`;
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
  const url = links.previewUrl();
  const tooLarge = `The whole course is over ${PREVIEW_MEGABYTES} MB`;
  const changed = lectures.filter((lecture) => isChanged(lecture) && lecture.after !== undefined).length;
  if (!url)
    return `No preview. ${tooLarge}, and ${changed ? "so is each changed lecture" : "no lecture changed"}.`;
  const link = `**[Open the preview](${url})**`;
  if (!preview.only) return link;
  const part = preview.only.length < changed ? `${number(preview.only.length)} of the` : "the";
  return `${link} · ${tooLarge}, so it holds only ${part} changed lectures.`;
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
        : differences.length > 0 && "changed",
  ];
  return words.filter(Boolean).join(", ") || "changed";
}

function unchangedLine(lectures: LectureChange[]): string {
  return `${count(lectures.length, "other lecture")} unchanged, with ${count(total(lectures, "after"), "step")}.`;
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
