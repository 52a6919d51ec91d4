/** A loopback stand-in for GitHub: its REST API, git, Pages, and the cache and artifact services. */
import http from "node:http";
import type { AddressInfo } from "node:net";
import { Artifacts } from "./artifacts.js";
import { Blobs } from "./blobs.js";
import { Caches } from "./caches.js";
import { serveGit } from "./git.js";
import type { Reply, Request } from "./messages.js";
import { Pages } from "./pages.js";
import { Rest } from "./rest.js";

interface Fault {
  matches: RegExp;
  reply: Reply;
  times: number;
  /** The request takes effect, and only its answer is lost. */
  applied: boolean;
}

export class GitHub {
  url = "";
  /** `METHOD /path`, in order. */
  readonly requests: string[] = [];
  /** Anything else that a test wants served, by path. */
  readonly files = new Map<string, string | Buffer>();
  readonly blobs = new Blobs(this);
  readonly caches = new Caches(this.blobs);
  readonly artifacts = new Artifacts(this.blobs);
  readonly pages = new Pages(this);
  readonly rest = new Rest(this);
  private readonly faults: Fault[] = [];
  private readonly server = http.createServer((request, response) => void this.handle(request, response));

  /** `origin` is the repository that git fetches from. */
  constructor(readonly origin: string) {}

  /** The toolkit takes any other host for an Enterprise Server. git resolves this one to loopback by itself. */
  get serverUrl(): string {
    return this.url.replace("127.0.0.1", "github.localhost");
  }

  async start(): Promise<void> {
    await new Promise<void>((resolve) => this.server.listen(0, "127.0.0.1", resolve));
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  /** Answers requests whose `METHOD /path` matches with `reply`. */
  fail(matches: RegExp, reply: Reply, { times = Infinity, applied = false } = {}): void {
    this.faults.push({ matches, reply, times, applied });
  }

  mend(): void {
    this.faults.length = 0;
  }

  private async handle(incoming: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
    const body = Buffer.concat(await incoming.toArray());
    const request = {
      method: incoming.method!,
      url: new URL(incoming.url!, this.url),
      headers: incoming.headers,
      body,
    };
    const line = `${request.method} ${request.url.pathname}`;
    this.requests.push(line);
    const fault = this.faults.find(({ matches, times }) => times > 0 && matches.test(line));
    if (fault) fault.times--;
    if (fault?.applied) this.route(request);
    const reply = fault?.reply ?? this.route(request);
    const content = Buffer.from(reply.json === undefined ? (reply.body ?? "") : JSON.stringify(reply.json));
    const type = reply.json === undefined ? "application/octet-stream" : "application/json";
    response.writeHead(reply.status ?? 200, {
      "content-type": type,
      "content-length": content.length,
      ...reply.headers,
    });
    response.end(content);
  }

  private route(request: Request): Reply {
    const { pathname } = request.url;
    if (pathname.includes(".CacheService/")) return this.caches.answer(request);
    if (pathname.startsWith("/_apis/artifactcache/")) return this.caches.answerV1(request);
    if (pathname.includes(".ArtifactService/")) return this.artifacts.answer(request);
    if (pathname.startsWith("/account/")) return this.blobs.answer(request);
    if (pathname.startsWith("/api/")) return this.rest.answer(request);
    if (pathname.startsWith("/pages/")) return this.pages.answer(request);
    if (pathname.startsWith("/school/course/")) return serveGit(this.origin, request);
    if (!this.files.has(pathname)) return { status: 404 };
    return {
      body: this.files.get(pathname),
      headers: pathname.endsWith("/") ? { "content-type": "text/html" } : {},
    };
  }
}
