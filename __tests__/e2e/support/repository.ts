import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { type Files, writeFiles } from "./files.js";

const IDENTITY = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];

export function git(cwd: string, ...words: string[]): string {
  const env = { ...process.env, GIT_CONFIG_GLOBAL: path.join(cwd, "none"), GIT_CONFIG_NOSYSTEM: "1" };
  return execFileSync("git", [...IDENTITY, ...words], { cwd, env, encoding: "utf8", stdio: "pipe" }).trim();
}

/** The repository as GitHub holds it. Its default branch is not called `main`, on purpose. */
export class Repository {
  constructor(readonly folder: string) {
    fs.mkdirSync(folder);
    git(folder, "init", "--initial-branch=trunk");
    git(folder, "commit", "--allow-empty", "--message=Start");
  }

  tip(branch: string): string {
    return git(this.folder, "rev-parse", branch);
  }

  /** A new branch starts from the default one. */
  commit(branch: string, files: Files): string {
    const exists = git(this.folder, "branch", "--list", branch) !== "";
    git(this.folder, "checkout", ...(exists ? [branch] : ["-b", branch, "trunk"]));
    writeFiles(this.folder, files);
    git(this.folder, "add", "--all");
    git(this.folder, "commit", "--allow-empty", "--message=Edit");
    return this.tip(branch);
  }

  /** The trial merge that a `pull_request` run checks out. */
  merge(branch: string, ref: string): string {
    git(this.folder, "checkout", "--detach", "trunk");
    git(this.folder, "merge", "--no-ff", "--message=Merge", branch);
    git(this.folder, "update-ref", ref, "HEAD");
    return this.tip(ref);
  }

  /** As `actions/checkout` does it: one commit deep, with no stored token. */
  checkOut(workspace: string, commit: string, remote: string): void {
    git(workspace, "init");
    git(workspace, "fetch", "--depth=1", this.folder, commit);
    git(workspace, "checkout", "--detach", commit);
    git(workspace, "remote", "add", "origin", remote);
  }
}
