import type { Reply, Request } from "./messages.js";

export interface Blob {
  url: string;
  type: string;
  content: Buffer;
}

/** The storage behind signed addresses. It takes a blob whole, or in blocks and then their order. */
export class Blobs {
  private readonly blobs = new Map<string, Blob>();
  private readonly blocks = new Map<string, Buffer>();

  constructor(private readonly host: { url: string }) {}

  create(type = "application/octet-stream"): Blob {
    const name = `/account/container/${this.blobs.size}`;
    const blob = { url: `${this.host.url}${name}?sig=signed`, type, content: Buffer.alloc(0) };
    this.blobs.set(name, blob);
    return blob;
  }

  answer({ method, url, body }: Request): Reply {
    const blob = this.blobs.get(url.pathname);
    if (!blob || url.searchParams.get("sig") !== "signed") return { status: 403 };
    if (method !== "PUT") return { body: blob.content, headers: { "content-type": blob.type } };
    const step = url.searchParams.get("comp");
    if (step === "block") this.blocks.set(url.searchParams.get("blockid")!, body);
    else if (step === "blocklist")
      blob.content = Buffer.concat(
        [...body.toString().matchAll(/<Latest>(.*?)</g)].map(([, id]) => this.blocks.get(id!)!),
      );
    else blob.content = body;
    return { status: 201 };
  }
}
