import type { Built } from "../building/builder.js";
import { buildSummary, totals } from "../building/summary.js";
import { count } from "../markdown.js";
import type { Job } from "../runner/job.js";
import { addToSummary, setOutputs } from "../runner/results.js";
import { uploadPagesArtifact } from "../storage/pages-artifact.js";

/** How a build and a merge both end: outputs, summary, and either the Pages artifact or a failure. `root` is deployed. */
export async function conclude(job: Job, built: Built, root: string): Promise<void> {
  const { failOnError, upload, shard } = job.inputs;
  const counts = totals(built);
  setOutputs({ site: built.output, digest: built.digest, ...counts });
  addToSummary(buildSummary(built));
  if (counts.failed > 0 && failOnError) {
    const failed = built.lectures.filter(({ status }) => status === "failed").map(({ id }) => id);
    throw new Error(
      `${count(failed.length, "lecture")} failed: ${failed.slice(0, 20).join(", ")}${failed.length > 20 ? ", …" : ""}. ` +
        'Nothing is published, so the live site stays as it was. Set "fail-on-error: false" to publish all the same.',
    );
  }
  if (upload && !shard) {
    const { name, id } = await uploadPagesArtifact(job, root, built.output);
    setOutputs({ "artifact-name": name, "artifact-id": id ?? "" });
  }
}
