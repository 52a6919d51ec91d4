import { code, count, linesThatFit, number, place, prose, row } from "../markdown.js";
import { SUMMARY_PART_LENGTH } from "../runner/results.js";
import type { Built, BuiltLecture } from "./builder.js";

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
  const room = SUMMARY_PART_LENGTH / 2 - 1000;
  return [
    `### Build of ${prose(built.title)}`,
    `${count(lectures, "lecture")}, ${count(steps, "step")}: ${traced} traced, ${reused} reused, ${failed} failed.`,
    linesThatFit(problems, room),
    table.length > 0 &&
      linesThatFit([row("Lecture", "Title", "Steps", "Result"), "|---|---|--:|---|", ...table], room),
  ]
    .filter(Boolean)
    .join("\n\n");
}
