import fs from "node:fs";
import path from "node:path";
import type { Job } from "./job.js";

/** The course's folder from the root of its repository, which `actions/checkout` may have put below the workspace. */
export function courseInRepository({ workspace, course }: Job): string {
  const parts = course.split("/");
  for (let length = parts.length; length > 0; length--) {
    // A submodule's `.git` is a file, and so is passed over.
    if (fs.existsSync(path.join(workspace, ...parts.slice(0, length), ".git", "HEAD")))
      return parts.slice(length).join("/") || ".";
  }
  return course;
}
