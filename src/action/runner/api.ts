/** GitHub's REST API. */
import { getOctokit } from "@actions/github";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, statusOf } from "../errors.js";
import type { Job } from "./job.js";
import * as log from "./log.js";

export type Api = ReturnType<typeof getOctokit>;

const ATTEMPTS = 4;
const LONGEST_WAIT_SECONDS = 60;

export function tokenOf(job: Job): string {
  if (job.inputs.token) return job.inputs.token;
  throw new Error('The input "token" is empty. Leave it out to use the job\'s own token.');
}

/**
 * Runs `work` again after a server fault or a rate limit. The whole of it is repeated, not the one request,
 * because a write that answered 502 may have happened: `work` should look before it writes.
 */
export async function withApi<T>(job: Job, work: (api: Api) => Promise<T>): Promise<T> {
  const api = getOctokit(tokenOf(job));
  for (let attempt = 1; ; attempt++) {
    try {
      return await work(api);
    } catch (error) {
      const seconds = secondsToWait(error, attempt);
      if (seconds === undefined || seconds > LONGEST_WAIT_SECONDS || attempt === ATTEMPTS) throw error;
      log.info(`GitHub answered ${statusOf(error)} (${messageOf(error)}). Trying again in ${seconds} s.`);
      await sleep(seconds * 1000);
    }
  }
}

/** Whether the token lacks a permission. A rate limit can answer 403 too. */
export function isDenied(error: unknown): boolean {
  return statusOf(error) === 403 && secondsToWait(error, 1) === undefined;
}

function secondsToWait(error: unknown, attempt: number): number | undefined {
  const status = statusOf(error) ?? 0;
  if (status !== 403 && status !== 429 && status < 500) return undefined;
  const headers = (error as { response?: { headers: Record<string, string> } }).response?.headers ?? {};
  if (/^\d+$/.test(headers["retry-after"] ?? "")) return Number(headers["retry-after"]);
  if (status >= 500) return attempt ** 2;
  if (headers["x-ratelimit-remaining"] === "0")
    return Math.max(1, Math.ceil(Number(headers["x-ratelimit-reset"] ?? 0) - Date.now() / 1000));
  return status === 429 || /rate limit/i.test(messageOf(error)) ? LONGEST_WAIT_SECONDS : undefined;
}
