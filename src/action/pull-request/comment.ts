/** Keeps one comment a course on a pull request. */
import { context } from "@actions/github";
import { messageOf, statusOf } from "../errors.js";
import { type Api, isDenied, withApi } from "../runner/api.js";
import type { Job } from "../runner/job.js";
import * as log from "../runner/log.js";
import { type PullRequest, repositoryUrl, runUrl } from "./event.js";
import type { Origin } from "./links.js";
import { renderReport } from "./render.js";
import type { Report } from "./report-data.js";

/** GitHub takes 65,536 characters. The second length is for when it counts them otherwise than we do. */
const LENGTHS = [65_000, 16_000] as const;

export function originOf(job: Job): Origin {
  return { repositoryUrl: repositoryUrl(), runUrl: runUrl(), course: job.course };
}

/** Never fails the step: the report is in the job summary as well. */
export async function postComment(job: Job, pull: PullRequest, report: Report): Promise<void> {
  const marker = `<!-- lectrace:${job.courseKey} -->`;
  const post = (length: number) =>
    withApi(job, (api) =>
      upsert(api, pull, marker, `${marker}\n${renderReport(report, originOf(job), length)}`, !report.same),
    );
  try {
    await post(LENGTHS[0]).catch((error: unknown) =>
      statusOf(error) === 422 ? post(LENGTHS[1]) : Promise.reject(error),
    );
  } catch (error) {
    if (isDenied(error)) {
      log.notice(
        "The token may not comment, as is usual for forks and Dependabot, so the report is in the job summary only. " +
          '"lectrace init" writes a workflow that posts it for those. ' +
          'Otherwise give the job "pull-requests: write", or set "comment: false".',
      );
    } else {
      log.warning(
        `The comment could not be posted, so the report is in the job summary only: ${messageOf(error)}`,
      );
    }
  }
}

/** `isNews` is false for a report that is worth no comment of its own, but must correct an earlier one. */
async function upsert(
  api: Api,
  pull: PullRequest,
  marker: string,
  body: string,
  isNews: boolean,
): Promise<void> {
  const { repo } = context;
  if (await isOutdated(api, pull))
    return log.info("The pull request has newer commits, so its comment is left to their run.");

  const login = await ownLogin(api);
  const pages = api.paginate.iterator(api.rest.issues.listComments, {
    ...repo,
    issue_number: pull.number,
    per_page: 100,
  });
  for await (const { data: comments } of pages) {
    const ours = comments.find(
      ({ body, user }) => body?.startsWith(marker) && (login ? user?.login === login : user?.type === "Bot"),
    );
    if (!ours) continue;
    try {
      const { data } = await api.rest.issues.updateComment({ ...repo, comment_id: ours.id, body });
      return log.info(`Updated the comment: ${data.html_url}`);
    } catch (error) {
      // Someone has deleted it since it was listed.
      if (statusOf(error) !== 404) throw error;
    }
  }
  if (!isNews) return log.info("The site is the same as the base's, so no comment is posted.");
  const { data } = await api.rest.issues.createComment({ ...repo, issue_number: pull.number, body });
  log.info(`Posted the comment: ${data.html_url}`);
}

/** A token that may comment need not be one that may read pull requests. */
async function isOutdated(api: Api, pull: PullRequest): Promise<boolean> {
  try {
    const { data } = await api.rest.pulls.get({ ...context.repo, pull_number: pull.number });
    return data.head.sha !== pull.head;
  } catch (error) {
    if (isDenied(error) || statusOf(error) === 404) return false;
    throw error;
  }
}

/** Undefined for a job's or an app's token, which comments as a bot and may not ask who it is. */
async function ownLogin(api: Api): Promise<string | undefined> {
  try {
    return (await api.rest.users.getAuthenticated()).data.login;
  } catch (error) {
    if (isDenied(error) || statusOf(error) === 404) return undefined;
    throw error;
  }
}
