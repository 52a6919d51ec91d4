import path from "node:path";
import type { Failure } from "../../trace/format.js";
import type { Job } from "../runner/job.js";
import * as log from "../runner/log.js";
import { courseInRepository } from "../runner/repository.js";
import type { Built, Warning } from "./builder.js";

/** The runner keeps ten of each kind. The rest of those places go to the action's own messages. */
const MOST_ERRORS = 9;
const MOST_WARNINGS = 7;

/** Marks failures and warnings on their files and lines. The summary has them all. */
export function annotate(job: Job, built: Built): void {
  const course = courseInRepository(job);
  const mark = (
    level: "error" | "warning",
    text: string,
    { file, line, cell }: Warning | Failure,
    title?: string,
  ) => {
    // A cell's lines are not those of the notebook's file.
    const place = file ? { file: path.posix.join(course, file), line: cell ? 0 : line, title } : undefined;
    log[level](cell ? `In cell ${cell}, line ${line}: ${text}` : text, place);
  };
  for (const { id, error } of built.lectures.filter((lecture) => lecture.error).slice(0, MOST_ERRORS)) {
    const { type, message, traceback } = error!;
    const text = [`${type}: ${message}`, traceback.trim()].filter(Boolean).join("\n\n");
    mark("error", text, error!, `The lecture ${id} failed`);
  }
  const warnings = [built, ...built.lectures].flatMap((source) => source.warnings ?? []);
  for (const warning of warnings.slice(0, MOST_WARNINGS)) mark("warning", warning.message, warning);
}
