import type { Blob, Blobs } from "./blobs.js";
import { ALREADY_EXISTS, callOf, type Reply, type Request } from "./messages.js";

export interface Artifact {
  id: number;
  name: string;
  run: number;
  attempt: number;
  blob: Blob;
  digest?: string;
}

interface Fields {
  name: string;
  mime_type?: string;
  hash?: string;
  name_filter?: string;
  id_filter?: string;
}

/** A name is unique within an attempt, but a run lists the artifacts of all its attempts. */
export class Artifacts {
  all: Artifact[] = [];
  private lastId = 100;

  constructor(private readonly blobs: Blobs) {}

  named(pattern: RegExp): Artifact[] {
    return this.all.filter(({ name }) => pattern.test(name));
  }

  /** As a job that does not use the action could. */
  replace(artifact: Artifact, content: Uint8Array): void {
    artifact.blob.content = Buffer.from(content);
    artifact.digest = undefined;
  }

  answer(request: Request): Reply {
    const { method, claims, fields } = callOf<Fields>(request);
    const ofRun = this.all.filter(({ run }) => run === claims.run);
    const named = ofRun.findLast(({ name }) => name === fields.name);
    switch (method) {
      case "CreateArtifact": {
        if (named?.attempt === claims.attempt) return ALREADY_EXISTS;
        const blob = this.blobs.create(fields.mime_type);
        this.all.push({
          id: ++this.lastId,
          name: fields.name,
          run: claims.run,
          attempt: claims.attempt,
          blob,
        });
        return { json: { ok: true, signed_upload_url: blob.url } };
      }
      case "FinalizeArtifact":
        named!.digest = fields.hash;
        return { json: { ok: true, artifact_id: String(named!.id) } };
      case "GetSignedArtifactURL":
        return { json: { signed_url: named!.blob.url } };
      case "DeleteArtifact":
        this.all = this.all.filter((artifact) => artifact !== named);
        return { json: { ok: true, artifact_id: String(named!.id) } };
      default: {
        const { name_filter: name, id_filter: id } = fields;
        const listed = ofRun.filter(
          (one) => (name ?? one.name) === one.name && Number(id ?? one.id) === one.id,
        );
        const artifacts = listed.map((one) => ({
          workflow_run_backend_id: `run-${one.run}`,
          workflow_job_run_backend_id: `job-${one.attempt}`,
          database_id: String(one.id),
          name: one.name,
          size: String(one.blob.content.length),
          digest: one.digest,
        }));
        return { json: { artifacts } };
      }
    }
  }
}
