/** The lines of a report that say how one lecture changed. */
import type { Detail, Difference, Excerpt, LectureChange } from "../../trace/diff/change.js";
import { mostImportant } from "../../trace/diff/lectures.js";
import { LABELS, moduleOf, placeInWords } from "../../trace/diff/wording.js";
import { TOP_LEVEL } from "../../trace/format.js";
import { code, count, number, place, prose, signed } from "../markdown.js";
import type { Links } from "./links.js";

const MOST_FUNCTIONS = 6;
const MOST_LINES_A_PLACE = 10;
/** Further places are folded away. */
const OPEN_PLACES = 10;

/** Names at most `mostPlaces`. Empty if the table has said all there is. */
export function explain(lecture: LectureChange, links: Links, mostPlaces: number): string {
  const { id, title, error, functions } = lecture;
  const lines = [];
  if (error) {
    const link = links.source(place(error), error.file, error.cell ? 0 : error.line);
    lines.push(`- **Fails** at ${link}: ${code(`${error.type}: ${error.message}`, 400)}`);
  }
  if (functions.length > 0) {
    const named = functions
      .slice(0, MOST_FUNCTIONS)
      .map(({ name, before, after }) => `${code(name, 60)} ${signed(after - before)}`);
    const others = functions.length - named.length;
    lines.push(`- Steps by function: ${named.join(", ")}${others ? `, and ${number(others)} more` : ""}`);
  }

  const differences = lecture.differences
    .map((one) => ({ ...one, details: one.details.filter(({ subject }) => !error || subject !== "error") }))
    .filter(({ details }) => details.length > 0);
  const listed = mostImportant(differences, mostPlaces);
  const open = mostImportant(listed, OPEN_PLACES);
  const folded = listed.filter((one) => !open.includes(one));
  const unlisted = differences.length - listed.length + (lecture.unlisted ?? 0);
  const describe = (one: Difference) => describePlace(id, one, links);
  const rest = [...folded.map(describe), ...(unlisted ? [`- And ${count(unlisted, "more place")}`] : [])];
  lines.push(...open.map(describe));
  if (folded.length > 0) {
    const summary = count(folded.length + unlisted, "more place");
    lines.push("", `<details><summary>${summary}</summary>`, "", ...rest, "", "</details>");
  } else lines.push(...rest);
  return lines.length > 0 ? `#### ${code(id)} · ${prose(title)}\n\n${lines.join("\n")}` : "";
}

export function describeDetail(detail: Detail): string[] {
  return [detail, ...(detail.others ?? [])].map((excerpt) =>
    describeExcerpt(LABELS[detail.subject], excerpt),
  );
}

function describePlace(id: string, difference: Difference, links: Links): string {
  const { details } = difference;
  const all = details.flatMap(describeDetail);
  const lines = all.slice(0, MOST_LINES_A_PLACE);
  const more = [difference, ...details].reduce(
    (sum, one) => sum + (one.unlisted ?? 0),
    all.length - lines.length,
  );
  if (more) lines.push(`And ${number(more)} more`);
  return [`- At ${where(id, difference, links)}`, ...lines.map((line) => `  - ${line}`)].join("\n");
}

function where(id: string, difference: Difference, links: Links): string {
  // Only a report from a release that knew no other ending than `.py` lacks the file.
  const { step, line, cell, file = `${id}.py`, function: name } = difference;
  const module = moduleOf(difference, id);
  return [
    // GitHub has no address for a line of a cell.
    links.source(placeInWords(difference), file, cell ? 0 : line),
    module !== undefined && ` of ${code(module, 80)}`,
    name && name !== TOP_LEVEL && ` in ${code(name, 60)}`,
    step !== undefined && `, ${links.step(`step ${number(step)}`, id, step)}`,
  ]
    .filter(Boolean)
    .join("");
}

function describeExcerpt(subject: string, { name, before, after }: Excerpt): string {
  const label = subject + (name ? ` ${code(name, 80)}` : "");
  if (before === undefined)
    return after === undefined ? `${label} replaced` : `${label}, new: ${code(after)}`;
  if (after === undefined) return `${label}, gone: ${code(before)}`;
  return `${label}: ${code(before)} → ${code(after)}`;
}
