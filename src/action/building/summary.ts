import { code, codeBlock, count, linesThatFit, number, place, prose, row } from "../markdown.js";
import { SUMMARY_PART_LENGTH } from "../runner/results.js";
import type { Built, BuiltLecture, Remedies } from "./builder.js";

export function totals({ lectures }: Built) {
  const having = (status: BuiltLecture["status"]) =>
    lectures.filter((lecture) => lecture.status === status).length;
  return {
    lectures: lectures.length,
    traced: having("traced"),
    reused: having("reused"),
    failed: having("failed"),
    steps: lectures.reduce((sum, lecture) => sum + lecture.steps, 0),
  };
}

/** The causes, remedies and effect are the builder's own words. Only the ids and the settings hold an author's. */
function remediesSummary({ causes, settings, effect }: Remedies): string {
  const rows = causes.map(({ cause, remedy, lectures }) => {
    const names = lectures.slice(0, 3).map((id) => code(id));
    return row(number(lectures.length), cause, names.join(", ") + (lectures.length > 3 ? ", …" : ""), remedy);
  });
  const table = [row("Failed", "Cause", "Lectures", "Remedy"), "|--:|---|---|---|", ...rows].join("\n");
  if (!settings) return table;
  const block = codeBlock(settings.trimEnd());
  const fits = block.length < SUMMARY_PART_LENGTH / 2;
  return [table, effect, fits ? block : "It is too long for this page, so copy it from the log."].join(
    "\n\n",
  );
}

export function buildSummary(built: Built): string {
  const { lectures, traced, reused, failed, steps } = totals(built);
  const problems = built.lectures.flatMap(({ id, error }) =>
    error
      ? [`- **${code(id)} failed** at ${place(error)}: ${code(`${error.type}: ${error.message}`, 500)}`]
      : [],
  );
  for (const warning of [built, ...built.lectures].flatMap((source) => source.warnings ?? []))
    problems.push(`- Warning${warning.file ? ` at ${place(warning)}` : ""}: ${code(warning.message, 500)}`);
  const table = built.lectures.map(({ id, title, steps, status }) =>
    row(code(id), prose(title), number(steps), status === "failed" ? "**failed**" : status),
  );
  const advice = built.remedies ? remediesSummary(built.remedies) : "";
  const room = (SUMMARY_PART_LENGTH - advice.length) / 2 - 1000;
  return [
    `### Build of ${prose(built.title)}`,
    `${count(lectures, "lecture")}, ${count(steps, "step")}: ${traced} traced, ${reused} reused, ${failed} failed.`,
    advice,
    linesThatFit(problems, room),
    table.length > 0 &&
      linesThatFit([row("Lecture", "Title", "Steps", "Result"), "|---|---|--:|---|", ...table], room),
  ]
    .filter(Boolean)
    .join("\n\n");
}
