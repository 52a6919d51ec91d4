import { unzipSync } from "fflate";
import { Parser } from "tar";
import { contentType } from "../../support/content-types.js";
import type { Artifacts } from "./artifacts.js";
import type { Reply, Request } from "./messages.js";

/** Serves a deployed site from a sub-path, as for a project's repository. */
export class Pages {
  /** What the REST API says of it; undefined when it is switched off. */
  settings: { build_type: string; public: boolean } | undefined = { build_type: "workflow", public: true };
  files = new Map<string, Buffer>();
  /** Whether a deployment reports success and changes nothing. */
  stuck = false;

  constructor(private readonly host: { url: string; artifacts: Artifacts }) {}

  get url(): string {
    return `${this.host.url}/pages/course/`;
  }

  /** Throws on an artifact that `actions/deploy-pages` or Pages would refuse. */
  deploy(run: number, name: string): void {
    const matches = this.host.artifacts.all.filter(
      (artifact) => artifact.run === run && artifact.name === name,
    );
    if (matches.length !== 1) throw new Error(`${matches.length} artifacts are named ${name}`);
    const { "artifact.tar": archive, ...others } = unzipSync(matches[0]!.blob.content);
    if (!archive || Object.keys(others).length > 0)
      throw new Error("the artifact must hold artifact.tar alone");
    if (Buffer.from(archive.subarray(257, 262)).toString() !== "ustar")
      throw new Error("not an uncompressed tar file");
    const files = new Map<string, Buffer>();
    const parser = new Parser({ strict: true }).on("entry", (entry) => {
      if (
        !["File", "Directory"].includes(entry.type) ||
        !(entry.mode & 0o004) ||
        !entry.path.startsWith("./")
      )
        throw new Error(`Pages refuses ${entry.path}`);
      const chunks: Buffer[] = [];
      entry.on("data", (chunk: Buffer) => chunks.push(chunk));
      entry.on("end", () => entry.type === "File" && files.set(entry.path.slice(2), Buffer.concat(chunks)));
    });
    parser.end(Buffer.from(archive));
    if (!this.stuck) this.files = files;
  }

  answer({ url }: Request): Reply {
    const name = decodeURIComponent(url.pathname).replace("/pages/course/", "") || "index.html";
    const body = this.files.get(name);
    return body ? { body, headers: { "content-type": contentType(name) } } : { status: 404 };
  }
}
