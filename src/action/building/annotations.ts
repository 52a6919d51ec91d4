import path from "node:path";
import type { Job } from "../runner/job.js";
import * as log from "../runner/log.js";
import { courseInRepository } from "../runner/repository.js";
import type { Built } from "./builder.js";

/** The runner keeps ten of each kind. The rest of those places go to the action's own messages. */
const MOST_ERRORS = 9;
const MOST_WARNINGS = 7;

/** Marks failures and warnings on their files and lines. The log and the summary have them all. */
export function annotate(job: Job, built: Built): void {
  const course = courseInRepository(job);
  const inRepository = (file: string) => path.posix.join(course, file);
  for (const { id, error } of built.lectures.filter((lecture) => lecture.error).slice(0, MOST_ERRORS)) {
    const { type, message, traceback, file, line } = error!;
    const text = [`${type}: ${message}`, traceback.trim()].filter(Boolean).join("\n\n");
    log.error(text, { file: inRepository(file), line, title: `The lecture ${id} failed` });
  }
  const warnings = [built, ...built.lectures].flatMap((source) => source.warnings ?? []);
  for (const { file, line, message } of warnings.slice(0, MOST_WARNINGS))
    log.warning(message, file ? { file: inRepository(file), line } : undefined);
}
