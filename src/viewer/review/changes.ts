/** A pull request's changes as the one list that Next change walks through. */
import type { Detail } from "../../trace/diff/change.js";
import type { ReviewData } from "../../trace/diff/review.js";
import { LABELS, moduleOf, placeInWords } from "../../trace/diff/wording.js";
import type { Address } from "../model/address.js";
import { counted } from "../../trace/counts.js";

export interface Change {
  /** Absent for the course's settings. */
  lecture?: ReviewData["lectures"][number];
  title: string;
  /** Where the lecture shows it. */
  step?: number;
  line?: number;
  rows: Row[];
  remark?: string;
}

/** Details that stand side by side: one that both sides have, or several that only one has. */
export interface Row {
  label: string;
  details: Detail[];
}

export function listChanges({ settings, lectures }: ReviewData): Change[] {
  const ofCourse = settings.length > 0 ? [{ title: "Settings", rows: rowsOf(settings) }] : [];
  return [
    ...ofCourse,
    ...lectures.flatMap((lecture) => changesOf(lecture).map((one) => ({ ...one, lecture }))),
  ];
}

/** The change that a link from the comment leads to; the first, if the address names no lecture. */
export function changeAt(changes: Change[], { trace, step }: Address): number {
  const exact = changes.findIndex(
    (one) => one.lecture?.id === trace && one.step === step && one.rows.length > 0,
  );
  return exact >= 0
    ? exact
    : Math.max(
        0,
        changes.findIndex((one) => one.lecture?.id === trace),
      );
}

function changesOf(lecture: ReviewData["lectures"][number]): Change[] {
  const { id, before, after, renamedFrom, error, differences, unlisted } = lecture;
  const whole = (title: string, remark: string, step = 0) => ({ title, remark, step, rows: [] });
  if (after === undefined)
    return [whole("Removed", `This lecture is removed. It had ${counted(before ?? 0, "step")}.`)];

  const changes: Change[] = [];
  if (before === undefined)
    changes.push(
      whole("New lecture", `This lecture is new. Step through its ${counted(after, "step")} above.`),
    );
  if (renamedFrom !== undefined)
    changes.push(whole("Renamed", `“${renamedFrom}” is now “${id}”, so saved links to it stop working.`));
  for (const difference of differences) {
    const { step, sourceLine, details } = difference;
    const module = moduleOf(difference, id);
    const labels = [...new Set(details.map(({ subject }) => LABELS[subject].toLowerCase()))].join(", ");
    const place = `${placeInWords(difference)}${module === undefined ? "" : ` of ${module}`}`;
    changes.push({
      title: `${place[0]!.toUpperCase()}${place.slice(1)}: ${labels}`,
      step,
      line: step === undefined ? sourceLine : undefined,
      rows: rowsOf(details),
      remark: difference.unlisted
        ? `And ${counted(difference.unlisted, "more difference")} here.`
        : undefined,
    });
  }
  if (error && !differences.some(({ details }) => details.some(({ subject }) => subject === "error")))
    changes.push(whole("Fails", `${error.type}: ${error.message}`, Math.max(0, after - 1)));
  if (unlisted)
    changes.push(whole("And more", `This lecture differs in ${counted(unlisted, "more place")}.`));
  return changes.length > 0
    ? changes
    : [whole("Steps", `It had ${counted(before!, "step")}, and has ${after}.`)];
}

function rowsOf(details: Detail[]): Row[] {
  const isOneSided = ({ content, subject }: Detail) =>
    content !== undefined && !(content.before && content.after) && subject !== "variable";
  const showsCode = ({ content }: Detail) => content?.after !== undefined && "code" in content.after;
  const rows: Row[] = [];
  for (const detail of details) {
    const last = rows.at(-1);
    const previous = last?.details[0];
    const label = LABELS[detail.subject];
    if (previous && isOneSided(previous) && isOneSided(detail)) last.details.push(detail);
    // A statement's code, comment and directives are all in its one text.
    else if (!previous || isOneSided(previous) || !showsCode(previous) || !showsCode(detail)) {
      rows.push({ label, details: [detail] });
      continue;
    }
    if (!last!.label.includes(label)) last!.label += `, ${label}`;
  }
  return rows;
}
