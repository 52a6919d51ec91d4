import { context } from "@actions/github";
import { statusOf } from "../errors.js";
import { postComment } from "../pull-request/comment.js";
import { finishedRun, pullRequestOfEvent, pullRequestsOfRun } from "../pull-request/event.js";
import { downloadReport } from "../pull-request/report-data.js";
import { showReport } from "../pull-request/deliver.js";
import { tokenOf } from "../runner/api.js";
import type { Job } from "../runner/job.js";
import * as log from "../runner/log.js";

/** Posts the report that a job with a read-only token has uploaded, in this run or in one that has finished. */
export async function comment(job: Job): Promise<void> {
  const own = pullRequestOfEvent();
  const run = finishedRun();
  const pulls = run ? await pullRequestsOfRun(job, run) : own ? [own] : [];
  if (pulls.length === 0)
    return log.info(
      "This run is not for the latest commit of an open pull request, so there is nothing to post.",
    );

  const { owner: repositoryOwner, repo: repositoryName } = context.repo;
  const findBy = run && { token: tokenOf(job), workflowRunId: run.id, repositoryOwner, repositoryName };
  const report = await downloadReport(job, { findBy }).catch((cause: unknown) => {
    if (statusOf(cause) !== 403) throw cause;
    throw new Error(`The token may not read the artifacts of run ${run?.id}. Give the job "actions: read".`, {
      cause,
    });
  });
  if (!report) {
    return log.warning(
      `The run has no report for the course in ${JSON.stringify(job.course)}. ` +
        "Look at the job that builds it, which cannot upload one if artifact storage is full. " +
        'Check that both have the same "path". A report is kept for a day.',
    );
  }
  showReport(job, report);
  for (const pull of pulls) await postComment(job, pull, report);
}
