import artifacts, { GHESNotSupportedError } from "@actions/artifact";
import fs from "node:fs";
import path from "node:path";
import { messageOf } from "../errors.js";
import { type Job, scratchFolder } from "../runner/job.js";
import * as log from "../runner/log.js";
import { packSite } from "./archive.js";
import { hasArtifactService } from "./artifacts.js";

const PAGES_LIMIT = 2 ** 30;

export async function uploadPagesArtifact(job: Job, site: string): Promise<{ name: string; id?: number }> {
  if (!hasArtifactService()) return keepOnDisk(job, site);
  const folder = scratchFolder(job, "pages");
  const file = path.join(folder, "artifact.tar");
  packSite(site, file);
  const { size } = fs.statSync(file);
  if (size > PAGES_LIMIT)
    log.warning(
      `The site has ${Math.round(size / 1e6)} MB, and GitHub Pages supports 1 GB. Use smaller videos and images.`,
    );

  const name = await freeName(job.inputs.artifactName);
  try {
    return { name, id: (await artifacts.uploadArtifact(name, [file], folder, { retentionDays: 1 })).id };
  } catch (cause) {
    throw new Error(
      `The Pages artifact ${JSON.stringify(name)} could not be uploaded: ${messageOf(cause)}\n${remedyFor(cause)}`,
      { cause },
    );
  }
}

function remedyFor(error: unknown): string {
  if (error instanceof GHESNotSupportedError)
    return 'Set "upload: false", and publish the "site" folder yourself.';
  return /\(409\)/.test(messageOf(error))
    ? 'Another step of this run has used that name: give this one its own "artifact-name".'
    : "Run the job again.";
}

/** `deploy-pages` refuses a name that two artifacts have, as it would after a re-run. */
async function freeName(name: string): Promise<string> {
  const attempt = Number(process.env.GITHUB_RUN_ATTEMPT ?? 1);
  if (attempt <= 1) return name;
  try {
    const earlier = (await artifacts.listArtifacts()).artifacts.filter((artifact) => artifact.name === name);
    for (const artifact of earlier) await artifacts.deleteArtifact(artifact.name);
    return name;
  } catch (error) {
    log.warning(
      `An earlier attempt's artifact could not be removed (${messageOf(error)}), so this one is ${name}-${attempt}. ` +
        'Pass the output "artifact-name" to actions/deploy-pages.',
    );
    return `${name}-${attempt}`;
  }
}

function keepOnDisk(job: Job, site: string): { name: string } {
  const name = job.inputs.artifactName;
  const own = path.join(job.workspace, job.course, ".lectrace");
  const file = path.join(own, "artifacts", `${name}.tar`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(path.join(path.dirname(file), ".gitignore"), "*\n");
  packSite(site, file);
  if (log.onGitHub())
    log.warning(`This runner has no artifact service, so the Pages artifact stays on disk: ${file}`);
  else log.info(`This is not a GitHub runner, so the Pages artifact stays on disk: ${file}`);
  return { name };
}
