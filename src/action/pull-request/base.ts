/** The course as it would be without the pull request. */
import { context } from "@actions/github";
import fs from "node:fs";
import path from "node:path";
import { NoLectures } from "../building/builder.js";
import { allReused, buildCourse, pythonFor } from "../building/course.js";
import { messageOf } from "../errors.js";
import type { Checkout } from "../python/checkout.js";
import { isVirtualEnvironment } from "../python/local-package.js";
import { withApi } from "../runner/api.js";
import { type Job, scratchFolder } from "../runner/job.js";
import * as log from "../runner/log.js";
import { git, signedIn } from "./git.js";

/** With neither a site nor a problem, the base has no lectures. */
export interface Base {
  commit?: string;
  site?: string;
  problem?: string;
}

export interface BaseCheckout extends Base {
  /** Absent if the base has no such course, or could not be fetched. */
  checkout?: Checkout;
}

const NEVER_COPIED = new Set([".git", ".lectrace", "__pycache__", "node_modules", "_site"]);

/** Call this before any lecture runs: it hands git the token, and a lecture could have changed git's settings. */
export async function checkOutBase(job: Job, pull: { head: string; base: string }): Promise<BaseCheckout> {
  let commit: string | undefined;
  try {
    const course = path.join(job.workspace, job.course);
    const repository = path.resolve(course, (await git(course, ["rev-parse", "--show-cdup"])).trim());
    commit = await baseCommit(job, repository, pull);
    // Laid out like the workspace, of which the repository may be one folder.
    const root = scratchFolder(job, "base");
    const copy = path.join(root, path.relative(job.workspace, repository));
    await addWorktree(job, repository, commit, copy);
    const checkout = { root, course: path.join(root, job.course) };
    if (!fs.existsSync(checkout.course)) return { commit };
    await copyUntracked(repository, copy);
    return { commit, checkout };
  } catch (error) {
    return unavailable(commit, error);
  }
}

/** `traced` says whether the cache has gained anything. */
export async function buildBase(
  job: Job,
  base: BaseCheckout,
  cache: string | undefined,
): Promise<Base & { traced?: boolean }> {
  const { commit, checkout } = base;
  if (!checkout) return base;
  log.info(`Building the base of the pull request, ${commit}.`);
  try {
    const output = path.join(scratchFolder(job, "base"), "site");
    const built = await buildCourse(job, checkout, await pythonFor(job, checkout), { cache, output });
    return { commit, site: built.output, traced: !allReused(built) };
  } catch (error) {
    return error instanceof NoLectures ? { commit } : unavailable(commit, error);
  }
}

export function unavailable(commit: string | undefined, error: unknown): Base {
  log.warning(
    `The base of the pull request could not be built, so there is nothing to compare with. ${messageOf(error)}`,
  );
  return { commit, problem: messageOf(error) };
}

async function baseCommit(
  job: Job,
  repository: string,
  pull: { head: string; base: string },
): Promise<string> {
  // `HEAD^1` does not resolve at depth 1, but the commit still names its parents.
  const header = (await git(repository, ["cat-file", "commit", "HEAD"])).split("\n\n")[0]!;
  const parents = [...header.matchAll(/^parent (\w+)$/gm)].map(([, parent]) => parent!);
  if (parents[1] === pull.head) return parents[0]!;
  // The workflow checked out the branch instead of the merge, so the fair base is where the branch set off.
  if ((await git(repository, ["rev-parse", "--is-shallow-repository"])).trim() === "false") {
    const known = await git(repository, ["merge-base", pull.base, pull.head]).catch(() => "");
    if (known) return known.trim();
  }
  const basehead = `${pull.base}...${pull.head}`;
  const { data } = await withApi(job, (api) =>
    api.rest.repos.compareCommitsWithBasehead({ ...context.repo, basehead, per_page: 1 }),
  );
  return data.merge_base_commit.sha;
}

async function addWorktree(job: Job, repository: string, commit: string, copy: string): Promise<void> {
  const env = signedIn(job);
  // Large files count as they do in the workspace: as content only if they were fetched there.
  if (!fs.existsSync(path.join(repository, ".git/lfs/objects"))) env.GIT_LFS_SKIP_SMUDGE = "1";
  await git(repository, ["cat-file", "-e", `${commit}^{commit}`]).catch(() =>
    git(
      repository,
      ["fetch", "--quiet", "--no-tags", "--no-recurse-submodules", "--depth=1", "origin", commit],
      env,
    ),
  );
  await git(repository, ["worktree", "add", "--quiet", "--detach", copy, commit], env);
  try {
    if (fs.existsSync(path.join(repository, ".git/modules")))
      await git(copy, ["submodule", "update", "--quiet", "--init", "--recursive", "--depth=1"], env);
  } finally {
    // Only the files are wanted, so the workspace's repository is made to forget them.
    fs.rmSync(path.join(copy, ".git"));
    await git(repository, ["worktree", "prune"]);
  }
  // The tracer finds the repository's root by this name, and records the modules that a lecture imports from it.
  fs.mkdirSync(path.join(copy, ".git"));
}

/** Data that earlier steps downloaded or generated, without which the base's lectures would fail. */
async function copyUntracked(repository: string, copy: string): Promise<void> {
  const untracked = await git(repository, ["ls-files", "--others", "--directory", "-z"]);
  for (const name of untracked.split("\0").filter(Boolean)) {
    fs.cpSync(path.join(repository, name), path.join(copy, name), {
      recursive: true,
      force: false,
      verbatimSymlinks: true,
      mode: fs.constants.COPYFILE_FICLONE,
      filter: (file) => !NEVER_COPIED.has(path.basename(file)) && !isVirtualEnvironment(file),
    });
  }
}
