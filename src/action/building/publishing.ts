/** Which folder is deployed: the site, or one around it that also holds a course's own pages. */
import fs from "node:fs";
import path from "node:path";
import { isWithin, type Job } from "../runner/job.js";
import * as log from "../runner/log.js";

/** At the root of a deployment whose lectures lie below that. It says where, since the job that verifies cannot know. */
export const POINTER = "lectrace-site.json";

export function publishedFolder(job: Job, site: string, publish = job.inputs.publish): string {
  if (publish === undefined) return site;
  const workspace = fs.realpathSync(job.workspace);
  const course = path.join(workspace, job.course);
  const folder = [course, workspace]
    .map((from) => path.resolve(from, publish))
    .map((one) => (fs.existsSync(one) ? fs.realpathSync(one) : one))
    .find((one) => isWithin(workspace, one) && isWithin(one, site));
  if (folder) return folder;
  throw new Error(
    `The input "publish" is ${JSON.stringify(publish)}, which is no folder of the repository that contains the site, ` +
      `${nameFrom(course, site)}. Set output = "${path.posix.join(publish, "slides")}" in lectrace.toml, or leave "publish" out.`,
  );
}

/** Deploying the site alone would replace such a page, and break the links to it. */
export function warnOfLandingPage(job: Job, site: string): void {
  const course = path.join(fs.realpathSync(job.workspace), job.course);
  for (
    let folder = path.dirname(site);
    folder !== course && isWithin(course, folder);
    folder = path.dirname(folder)
  ) {
    if (!fs.existsSync(path.join(folder, "index.html"))) continue;
    const name = nameFrom(course, folder);
    return log.warning(
      `Only ${nameFrom(course, site)} is deployed, as the root of the site, so ${name}/index.html is not. ` +
        `Set "publish: ${name}" to deploy that whole folder.`,
    );
  }
}

/** With forward slashes; empty for the folder itself. */
export function nameFrom(folder: string, file: string): string {
  return path.relative(folder, file).replaceAll(path.sep, "/");
}
