/** Makes a pull request's report and delivers it. Nothing here fails the step. */
import { context } from "@actions/github";
import path from "node:path";
import { needsReview } from "../../trace/diff/change.js";
import { compareSettings, compareSites } from "../../trace/diff/lectures.js";
import { Site } from "../building/site.js";
import { messageOf } from "../errors.js";
import type { Python } from "../python/interpreter.js";
import type { Job } from "../runner/job.js";
import * as log from "../runner/log.js";
import { courseInRepository } from "../runner/repository.js";
import { addToSummary, setOutputs, SUMMARY_PART_LENGTH } from "../runner/results.js";
import { isStorageFull, uploadProblem } from "../storage/quota.js";
import { type Base, unavailable } from "./base.js";
import { originOf, postComment } from "./comment.js";
import { type PullRequest, pullRequestOfEvent } from "./event.js";
import { git } from "./git.js";
import { Links } from "./links.js";
import { uploadPreview } from "./preview.js";
import { renderReport } from "./render.js";
import { type Report, uploadReport } from "./report-data.js";

/** `course` is its folder in the repository, for a job that has no checkout to tell that from. */
export async function reportChanges(
  job: Job,
  pull: PullRequest,
  python: Python,
  folder: string,
  base: Base,
  course = courseInRepository(job),
): Promise<void> {
  const site = new Site(folder);
  let earlier, lectures;
  try {
    earlier = base.site ? new Site(base.site) : undefined;
    lectures = compareSites(earlier, site);
  } catch (error) {
    [base, earlier] = [unavailable(base.commit, error), undefined];
    lectures = compareSites(undefined, site);
  }
  const settings = earlier ? compareSettings(earlier.index, site.index) : [];
  const report: Report = {
    version: 2,
    title: site.index.title,
    commit: await builtCommit(job, pull),
    folder: course,
    same: earlier?.index.digest === site.index.digest,
    base: { commit: base.commit, problem: base.problem },
    settings,
    lectures,
  };
  if (job.inputs.preview && !report.same) {
    const changes = { settings, lectures: lectures.filter(needsReview) };
    try {
      const compared = base.problem === undefined;
      report.preview = await uploadPreview(job, python, { site, base: earlier, changes, compared });
    } catch (error) {
      log.warning(
        `The preview could not be made: ${uploadProblem(error, 'Set "preview: false" to do without it.')}`,
      );
      if (isStorageFull(error)) report.preview = { storageFull: true };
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
        version: 2,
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
    log.warning(
      `The report could not be uploaded, so no later job can post it: ${uploadProblem(error, "Run the job again.")}`,
    );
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
