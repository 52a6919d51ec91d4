import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Inputs } from "../inputs.js";
import { onGitHub } from "./log.js";

/** What one run of the action has to work with. */
export interface Job {
  inputs: Inputs;
  workspace: string;
  /** The course's folder from the workspace, with forward slashes; `.` for the workspace itself. */
  course: string;
  /** Tells this course's comment, caches and artifacts from those of another in the same repository. */
  courseKey: string;
  /** A fresh folder outside the workspace. */
  scratch: string;
}

export function openJob(inputs: Inputs): Job {
  const workspace = path.resolve(process.env.GITHUB_WORKSPACE || ".");
  const folder = path.resolve(workspace, inputs.path);
  if (!isWithin(workspace, folder)) {
    throw new Error(
      `The input "path" is ${JSON.stringify(inputs.path)}, which lies outside the workspace ${workspace}. ` +
        "Give the course's folder from the root of the repository.",
    );
  }
  const course = path.relative(workspace, folder).replaceAll(path.sep, "/") || ".";
  const temp = process.env.RUNNER_TEMP || os.tmpdir();
  fs.mkdirSync(temp, { recursive: true });
  return {
    inputs,
    workspace,
    course,
    courseKey: createHash("sha256").update(course).digest("hex").slice(0, 12),
    scratch: fs.mkdtempSync(path.join(temp, "lectrace-")),
  };
}

export function closeJob(job: Job): void {
  // A runner empties its own temporary folder, and removing a large environment here would delay the next step.
  if (!onGitHub()) fs.rmSync(job.scratch, { recursive: true, force: true });
}

/** A new, empty folder in the job's scratch space. */
export function scratchFolder(job: Job, name: string): string {
  return fs.mkdtempSync(path.join(job.scratch, `${name}-`));
}

export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}
