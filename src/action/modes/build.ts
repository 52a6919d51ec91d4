import { annotate } from "../building/annotations.js";
import { allReused, buildCourse, pythonFor, workspaceOf } from "../building/course.js";
import { publishedFolder, warnOfLandingPage } from "../building/publishing.js";
import { buildBase, checkOutBase } from "../pull-request/base.js";
import { pullRequestOfEvent, refusePrivilegedEvents } from "../pull-request/event.js";
import { reportChanges, reportingFailure } from "../pull-request/deliver.js";
import type { Job } from "../runner/job.js";
import { hasArtifactService } from "../storage/artifacts.js";
import { uploadShard } from "../storage/shards.js";
import { openTraceCache } from "../storage/trace-cache.js";
import { conclude } from "./conclude.js";

export async function build(job: Job): Promise<void> {
  refusePrivilegedEvents();
  const { shard, output } = job.inputs;
  const pull = pullRequestOfEvent();
  const { python, built, base, root } = await reportingFailure(job, async () => {
    const workspace = workspaceOf(job);
    const baseCheckout = pull && (await checkOutBase(job, pull));
    const python = await pythonFor(job, workspace);
    const cache = await openTraceCache(job, python, pull !== undefined);
    const built = await buildCourse(job, workspace, python, { cache: cache.folder, output });
    annotate(job, built);
    // Such a base may import the workspace's code unrecorded, and its traces would then never go stale.
    const keepBase = job.inputs.install && !process.env.PYTHONPATH;
    if (!keepBase) await cache.save(!allReused(built));
    const base = baseCheckout && (await buildBase(job, baseCheckout, cache.folder));
    if (keepBase) await cache.save(!allReused(built) || Boolean(base?.traced));
    if (!job.inputs.publish && job.inputs.upload) warnOfLandingPage(job, built.output);
    return { python, built, base, root: publishedFolder(job, built.output) };
  });

  if (shard && hasArtifactService()) await uploadShard(job, shard, built, base);
  else if (pull && base) await reportChanges(job, pull, python, built.output, base);
  await conclude(job, built, root);
}
