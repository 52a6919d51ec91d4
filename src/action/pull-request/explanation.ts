/** The lines of a report that say how one lecture changed. */
import type { Detail, Difference, LectureChange } from "../../trace/diff/change.js";
import { code, number, prose, signed } from "../markdown.js";
import type { Links } from "./links.js";

const MOST_FUNCTIONS = 6;

const SUBJECTS: Record<Detail["subject"], string> = {
  code: "Statement",
  variable: "Variable",
  result: "Result",
  output: "Output",
  error: "Error",
  chapter: "Chapter",
};

/** Empty if the table has said all there is. */
export function explain(lecture: LectureChange, links: Links): string {
  const { id, title, error, functions, differences } = lecture;
  const lines = [];
  if (error) {
    const place = links.source(
      code(error.line ? `${error.file}:${error.line}` : error.file),
      error.file,
      error.line,
    );
    lines.push(`- **Fails** at ${place}: ${code(`${error.type}: ${error.message}`, 400)}`);
  }
  if (functions.length > 0) {
    const named = functions
      .slice(0, MOST_FUNCTIONS)
      .map(({ name, before, after }) => `${code(name, 60)} ${signed(after - before)}`);
    const others = functions.length - named.length;
    lines.push(`- Steps by function: ${named.join(", ")}${others ? `, and ${number(others)} more` : ""}`);
  }
  for (const [index, difference] of differences.entries()) {
    if (error && difference.details[0]?.subject === "error") continue;
    lines.push(
      `- ${index ? "First difference in what it shows" : "First difference"}: ${where(id, difference, links)}`,
    );
    lines.push(...difference.details.map((detail) => `  - ${what(detail)}`));
  }
  return lines.length > 0 ? `#### ${code(id)} · ${prose(title)}\n\n${lines.join("\n")}` : "";
}

function where(id: string, { step, line, function: name }: Difference, links: Links): string {
  const place = links.source(line ? `line ${line}` : "the file", `${id}.py`, line);
  return `${place}${name ? ` in ${code(name, 60)}` : ""}, ${links.step(`step ${number(step)}`, id, step)}`;
}

function what({ subject, name, before, after }: Detail): string {
  const label = SUBJECTS[subject] + (name ? ` ${code(name, 80)}` : "");
  if (before === undefined) return `${label}, new: ${code(after ?? "")}`;
  if (after === undefined) return `${label}, gone: ${code(before)}`;
  return `${label}: ${code(before)} → ${code(after)}`;
}
