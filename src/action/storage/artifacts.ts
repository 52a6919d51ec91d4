/** Artifacts that carry data from one job to another. */
import artifacts, { type Artifact, type FindOptions } from "@actions/artifact";
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { type Job, scratchFolder } from "../runner/job.js";

const SUFFIX = /-[0-9a-f]{8}$/;

/** A runner gives these to every action, but not to a `run:` step. */
export function hasArtifactService(): boolean {
  return Boolean(process.env.ACTIONS_RUNTIME_TOKEN && process.env.ACTIONS_RESULTS_URL);
}

function requireService(): void {
  if (!hasArtifactService())
    throw new Error('There is no artifact service here. Run the action with "uses:" on a GitHub runner.');
}

/** A name can be used once in a run, re-runs and matrix jobs included. */
export function unique(name: string): string {
  return `${name}-${randomBytes(4).toString("hex")}`;
}

export async function uploadFolder(name: string, folder: string): Promise<void> {
  requireService();
  const files = fs.readdirSync(folder).map((file) => path.join(folder, file));
  await artifacts.uploadArtifact(unique(name), files, folder, { retentionDays: 1 });
}

/** The last upload of each name, by the name that was given to `uploadFolder`. Oldest first. */
export async function latestUploads(where: FindOptions = {}): Promise<Map<string, Artifact>> {
  if (!where.findBy) requireService();
  const listed = (await artifacts.listArtifacts(where)).artifacts.filter(({ name }) => SUFFIX.test(name));
  const latest = new Map<string, Artifact>();
  for (const artifact of listed.sort((a, b) => a.id - b.id)) {
    const name = artifact.name.replace(SUFFIX, "");
    latest.delete(name);
    latest.set(name, artifact);
  }
  return latest;
}

/** Into a new folder. The client's unzipper makes no links and drops `..` from paths. */
export async function downloadFolder(job: Job, artifact: Artifact, where: FindOptions = {}): Promise<string> {
  const folder = scratchFolder(job, "download");
  const options = { ...where, path: folder, expectedHash: artifact.digest };
  if ((await artifacts.downloadArtifact(artifact.id, options)).digestMismatch)
    throw new Error(`The artifact ${artifact.name} arrived damaged. Run the job again.`);
  return folder;
}
