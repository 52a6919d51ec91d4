/** Makes a pull request's report and delivers it. Nothing here fails the step. */
import { context } from "@actions/github";
import path from "node:path";
import { isChanged } from "../../trace/diff/change.js";
import { compareSites } from "../../trace/diff/lectures.js";
import { Site } from "../building/site.js";
import { messageOf } from "../errors.js";
import type { Python } from "../python/interpreter.js";
import type { Job } from "../runner/job.js";
import * as log from "../runner/log.js";
import { addToSummary, setOutputs, SUMMARY_PART_LENGTH } from "../runner/results.js";
import { type Base, unavailable } from "./base.js";
import { originOf, postComment } from "./comment.js";
import { type PullRequest, pullRequestOfEvent } from "./event.js";
import { git } from "./git.js";
import { Links } from "./links.js";
import { uploadPreview } from "./preview.js";
import { renderReport } from "./render.js";
import { type Report, uploadReport } from "./report-data.js";

export async function reportChanges(
  job: Job,
  pull: PullRequest,
  python: Python,
  folder: string,
  base: Base,
): Promise<void> {
  const site = new Site(folder);
  let lectures;
  try {
    lectures = compareSites(base.site ? new Site(base.site) : undefined, site);
  } catch (error) {
    base = unavailable(base.commit, error);
    lectures = compareSites(undefined, site);
  }
  const report: Report = {
    version: 1,
    title: site.index.title,
    commit: await builtCommit(job, pull),
    base: { commit: base.commit, problem: base.problem },
    lectures,
  };
  if (job.inputs.preview) {
    try {
      report.preview = await uploadPreview(
        job,
        python,
        site,
        lectures.filter(isChanged).map(({ id }) => id),
      );
    } catch (error) {
      log.warning(
        `The preview could not be made: ${messageOf(error)}\nSet "preview: false" to do without it.`,
      );
    }
  }
  await deliver(job, pull, report);
}

/** If `work` fails on a pull request, its comment says so, rather than going on describing an older commit. */
export async function reportingFailure<T>(job: Job, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const pull = pullRequestOfEvent();
    if (pull && !job.inputs.shard) {
      const commit = await builtCommit(job, pull);
      await deliver(job, pull, {
        version: 1,
        title: "",
        commit,
        problem: messageOf(error),
        base: {},
        lectures: [],
      });
    }
    throw error;
  }
}

export function showReport(job: Job, report: Report): void {
  const origin = originOf(job);
  setOutputs({ "preview-url": new Links(origin, report).previewUrl() ?? "" });
  addToSummary(renderReport(report, origin, SUMMARY_PART_LENGTH));
}

async function deliver(job: Job, pull: PullRequest, report: Report): Promise<void> {
  showReport(job, report);
  try {
    await uploadReport(job, report);
  } catch (error) {
    log.warning(`The report could not be uploaded, so no later job can post it: ${messageOf(error)}`);
  }
  if (job.inputs.comment) await postComment(job, pull, report);
}

async function builtCommit(job: Job, pull: PullRequest): Promise<string> {
  const ofRun = context.sha || pull.head;
  // A job that only merges needs no checkout, and on a reused runner it may find an old one.
  if (job.inputs.mode === "merge") return ofRun;
  return git(path.join(job.workspace, job.course), ["rev-parse", "HEAD"]).then(
    (commit) => commit.trim(),
    () => ofRun,
  );
}
