/** The pull request that the running workflow is about. */
import { context } from "@actions/github";
import { withApi } from "../runner/api.js";
import type { Job } from "../runner/job.js";

export interface PullRequest {
  number: number;
  /** The commit of its own branch that this run is for. */
  head: string;
}

interface Payload {
  pull_request?: { number: number; head?: { sha?: string }; base?: { sha?: string } };
  workflow_run?: {
    id: number;
    event: string;
    head_sha: string;
    head_branch: string;
    head_repository: { owner: { login: string } } | null;
  };
}

const payload = context.payload as Payload;

export function pullRequestOfEvent(): (PullRequest & { base: string }) | undefined {
  const pull = context.eventName === "pull_request" ? payload.pull_request : undefined;
  if (!pull) return undefined;
  const [head, base] = [pull.head?.sha, pull.base?.sha];
  if (head && base) return { number: pull.number, head, base };
  throw new Error("The event in GITHUB_EVENT_PATH lacks pull_request.head.sha or pull_request.base.sha.");
}

/** Under `workflow_run`, the run that has finished. */
export function finishedRun(): Payload["workflow_run"] {
  return context.eventName === "workflow_run" ? payload.workflow_run : undefined;
}

/** GitHub's own record decides, never the artifact, and that record lists no pull requests for a fork. */
export async function pullRequestsOfRun(
  job: Job,
  run: NonNullable<Payload["workflow_run"]>,
): Promise<PullRequest[]> {
  if (run.event !== "pull_request" || !run.head_repository) return [];
  const head = `${run.head_repository.owner.login}:${run.head_branch}`;
  const open = await withApi(job, (api) =>
    api.paginate(api.rest.pulls.list, { ...context.repo, state: "open", head, per_page: 100 }),
  );
  return open
    .filter((pull) => pull.head.sha === run.head_sha)
    .map(({ number }) => ({ number, head: run.head_sha }));
}

export function repositoryUrl(): string {
  return `${context.serverUrl}/${context.repo.owner}/${context.repo.repo}`;
}

export function runUrl(): string {
  const id = finishedRun()?.id ?? context.runId;
  return `${repositoryUrl()}/actions${id ? `/runs/${id}` : ""}`;
}

export function refusePrivilegedEvents(): void {
  if (context.eventName !== "pull_request_target" && context.eventName !== "workflow_run") return;
  throw new Error(
    `Lectures are not run under ${context.eventName}, where their code could use the repository's write token and secrets. ` +
      'Build under pull_request, and post the comment from workflow_run with "mode: comment".',
  );
}
