import { context } from "@actions/github";
import { randomUUID } from "node:crypto";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { POINTER } from "../building/publishing.js";
import { messageOf, statusOf } from "../errors.js";
import { urlPart } from "../markdown.js";
import { repositoryUrl } from "../pull-request/event.js";
import { isDenied, withApi } from "../runner/api.js";
import type { Job } from "../runner/job.js";
import * as log from "../runner/log.js";
import { addToSummary } from "../runner/results.js";

/** What the live site serves, in words, or why that cannot be told. */
type Sighting = { digest?: string; serves: string } | { unreachable: string };

/** Pages can report success and go on serving the old site, above all for a commit that it has deployed before. */
export async function verify(job: Job): Promise<void> {
  const pages = await pagesSettings(job);
  const { digest, wait } = job.inputs;
  if (!pages?.html_url) return;
  if (!digest) {
    if (pages.build_type === "legacy")
      log.warning(
        `GitHub Pages publishes from a branch, which can replace the lectures at any push. ${chooseActions()}`,
      );
    return log.info("GitHub Pages is switched on.");
  }
  if (pages.public === false)
    return log.notice("The site is private, so whether it serves this build cannot be checked.");

  const root = pages.html_url.replace(/\/?$/, "/");
  const deadline = Date.now() + wait * 1000;
  for (let pause = 500; ; pause = Math.min(pause * 2, 10_000)) {
    const url = root + (await lecturesFolder(job, root));
    const sighting = await look(url);
    if ("serves" in sighting && sighting.digest === digest)
      return addToSummary(`The lectures are live at <${url}>.`);
    if (Date.now() < deadline) await sleep(Math.min(pause, deadline - Date.now()));
    else if ("unreachable" in sighting)
      return log.warning(`Whether ${url} serves this build could not be checked: ${sighting.unreachable}.`);
    else {
      const causes = possibleCauses(sighting.digest !== undefined, pages.build_type === "legacy");
      throw new Error(
        `After ${wait} s, ${url} serves ${sighting.serves} instead of this build, ${digest}. The possible causes:\n` +
          causes.map((cause) => `- ${cause}`).join("\n"),
      );
    }
  }
}

function possibleCauses(hasEarlierBuild: boolean, fromBranch: boolean): string[] {
  return [
    fromBranch && `Pages publishes from a branch, which has replaced this deployment. ${chooseActions()}`,
    `Pages is still publishing, which can take ten minutes${hasEarlierBuild ? "" : ", above all the first time"}. ` +
      'Look at the site again later, and raise "wait" if this happens often.',
    hasEarlierBuild &&
      "This commit had been deployed before, and Pages ignored the repeat. " +
        'Push a new one: git commit --allow-empty -m "Publish again" && git push',
    `Another workflow or a later run has deployed since. See ${repositoryUrl()}/deployments, and keep one workflow that deploys.`,
    "A custom domain leads somewhere else, or a proxy in front of it keeps old pages. Check its DNS records and cache.",
  ].filter((cause) => cause !== false);
}

/** From the root of the live site, as the end of an address. */
async function lecturesFolder({ inputs: { publish, output } }: Job, root: string): Promise<string> {
  let folder = publish && output ? path.posix.relative(publish, output) : undefined;
  if (folder === undefined || folder.startsWith("..")) {
    const pointer = await fetchFresh(root + POINTER)
      .then((response) => response.json() as Promise<{ lectures?: unknown } | null>)
      .catch(() => null);
    folder = typeof pointer?.lectures === "string" ? pointer.lectures : "";
  }
  return folder && `${urlPart(folder)}/`;
}

function fetchFresh(url: string): Promise<Response> {
  return fetch(`${url}?${randomUUID()}`, { cache: "no-store", signal: AbortSignal.timeout(20_000) });
}

async function pagesSettings(job: Job) {
  try {
    return (await withApi(job, (api) => api.rest.repos.getPages(context.repo))).data;
  } catch (cause) {
    if (statusOf(cause) === 404)
      throw new Error(
        `GitHub Pages is switched off for this repository. ${chooseActions()} Then re-run all jobs.`,
        { cause },
      );
    const remedy = isDenied(cause) ? ' Give the job "pages: read".' : "";
    log.warning(`The Pages settings could not be read, so nothing was checked: ${messageOf(cause)}${remedy}`);
    return undefined;
  }
}

function chooseActions(): string {
  return `Open ${repositoryUrl()}/settings/pages and set Source to "GitHub Actions".`;
}

async function look(url: string): Promise<Sighting> {
  try {
    const response = await fetchFresh(`${url}traces/index.json`);
    const text = await response.text();
    if (response.status === 404) return { serves: "no lectures" };
    if (!response.ok) return { unreachable: `it answers ${response.status}` };
    // Not read as an index, since the site that is being replaced may come from any tool or version.
    const digest = /"digest":\s*"([0-9a-f]{1,128})"/.exec(text)?.[1];
    if (digest) return { digest, serves: `the build ${digest}` };
    return /^\s*[[{]/.test(text)
      ? { serves: "another site" }
      : { unreachable: "it answers with another page, perhaps for signing in" };
  } catch (error) {
    return { unreachable: messageOf(error instanceof Error && error.cause ? error.cause : error) };
  }
}
