import { context } from "@actions/github";
import type { Job } from "../runner/job.js";
import { outputOf } from "../runner/program.js";

export function git(cwd: string, words: string[], env: Record<string, string> = {}): Promise<string> {
  return outputOf(`git ${words.join(" ")} failed.`, "git", words, {
    cwd,
    env: { GIT_TERMINAL_PROMPT: "0", ...settings(), ...env },
  });
}

/** Lets one git command reach the repository, without storing the token or putting it on a command line. */
export function signedIn(job: Job): Record<string, string> {
  const { token } = job.inputs;
  if (!token) return {};
  const key = `http.${context.serverUrl}/.extraheader`;
  const login = Buffer.from(`x-access-token:${token}`).toString("base64");
  // The empty value drops the header that actions/checkout may have stored, since GitHub refuses two.
  return settings([key, ""], [key, `Authorization: basic ${login}`]);
}

function settings(...pairs: [string, string][]): Record<string, string> {
  // In a container the workspace belongs to another user, and checkout's own exception has lapsed.
  const all = [["safe.directory", "*"], ...pairs];
  const first = Number(process.env.GIT_CONFIG_COUNT ?? 0);
  return Object.fromEntries([
    ["GIT_CONFIG_COUNT", String(first + all.length)],
    ...all.flatMap(([key, value], offset) => [
      [`GIT_CONFIG_KEY_${first + offset}`, key],
      [`GIT_CONFIG_VALUE_${first + offset}`, value],
    ]),
  ]);
}
