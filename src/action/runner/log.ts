/** The step's log. All that it is given stays text, whoever wrote it. */
import * as core from "@actions/core";
import { randomUUID } from "node:crypto";

export interface Place {
  /** From the root of the repository. */
  file: string;
  /** 0 if unknown. */
  line: number;
  title?: string;
}

/** The runner cuts an annotation here, and the end of a traceback is what matters. */
const ANNOTATION_LENGTH = 4000;

export function onGitHub(): boolean {
  return process.env.GITHUB_ACTIONS === "true" || Boolean(process.env.ACTIONS_RUNTIME_TOKEN);
}

/** The runner obeys `##[command]` anywhere in a line, so prefixing would not do. Returns how to resume. */
export function pauseCommands(): () => void {
  if (!onGitHub()) return () => {};
  const token = randomUUID();
  process.stdout.write(`::stop-commands::${token}\n`);
  return () => process.stdout.write(`::${token}::\n`);
}

export function info(message: string): void {
  const resume = /::|##\[/.test(message) ? pauseCommands() : undefined;
  core.info(message);
  resume?.();
}

export function debug(message: string): void {
  if (onGitHub()) core.debug(message);
}

export const notice = annotator("notice");
export const warning = annotator("warning");
export const error = annotator("error");

function annotator(level: "notice" | "warning" | "error") {
  return (message: string, place?: Place): void => {
    if (!onGitHub()) {
      const where = place ? `${place.file}${place.line ? `:${place.line}` : ""}: ` : "";
      return core.info(`${level}: ${where}${message}`);
    }
    const half = ANNOTATION_LENGTH / 2;
    const text =
      message.length > ANNOTATION_LENGTH ? `${message.slice(0, half)}\n…\n${message.slice(-half)}` : message;
    core[level](text, place && { file: place.file, startLine: place.line || undefined, title: place.title });
  };
}
