import artifacts, { GHESNotSupportedError } from "@actions/artifact";
import fs from "node:fs";
import path from "node:path";
import { nameFrom, POINTER } from "../building/publishing.js";
import { messageOf } from "../errors.js";
import { type Job, scratchFolder } from "../runner/job.js";
import * as log from "../runner/log.js";
import { outsideReusableWorkflow } from "../runner/workflow.js";
import { addToSite, packSite } from "./archive.js";
import { hasArtifactService } from "./artifacts.js";
import { uploadProblem } from "./quota.js";

const PAGES_LIMIT = 2 ** 30;

/** `root` is the folder that is deployed, and is or contains `site`. */
export async function uploadPagesArtifact(
  job: Job,
  root: string,
  site: string,
): Promise<{ name: string; id?: number }> {
  if (!hasArtifactService()) return keepOnDisk(job, root, site);
  const folder = scratchFolder(job, "pages");
  const file = path.join(folder, "artifact.tar");
  pack(job, root, site, file);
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
      `The Pages artifact ${JSON.stringify(name)} could not be uploaded: ${uploadProblem(cause, remedyFor(cause))}`,
      { cause },
    );
  }
}

function pack(job: Job, root: string, site: string, file: string): void {
  packSite(root, file);
  if (root === site) return;
  const folder = scratchFolder(job, "pointer");
  fs.writeFileSync(path.join(folder, POINTER), JSON.stringify({ lectures: nameFrom(root, site) }));
  addToSite(file, folder, POINTER);
}

function remedyFor(error: unknown): string {
  if (error instanceof GHESNotSupportedError)
    return outsideReusableWorkflow('Set "upload: false", and publish the "site" folder yourself.');
  if (!/\(409\)/.test(messageOf(error))) return "Run the job again.";
  const remedy =
    outsideReusableWorkflow('give this one its own "artifact-name"') || "publish one course in a run";
  return `Another step of this run has used that name: ${remedy}.`;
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
      `An earlier attempt's artifact could not be removed (${messageOf(error)}), so this one is ${name}-${attempt}.` +
        outsideReusableWorkflow(' Pass the output "artifact-name" to actions/deploy-pages.'),
    );
    return `${name}-${attempt}`;
  }
}

function keepOnDisk(job: Job, root: string, site: string): { name: string } {
  const name = job.inputs.artifactName;
  const own = path.join(job.workspace, job.course, ".lectrace");
  const file = path.join(own, "artifacts", `${name}.tar`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(path.join(path.dirname(file), ".gitignore"), "*\n");
  pack(job, root, site, file);
  if (log.onGitHub())
    log.warning(`This runner has no artifact service, so the Pages artifact stays on disk: ${file}`);
  else log.info(`This is not a GitHub runner, so the Pages artifact stays on disk: ${file}`);
  return { name };
}
