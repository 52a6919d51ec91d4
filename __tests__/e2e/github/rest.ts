import { execFileSync } from "node:child_process";
import type { Artifacts } from "./artifacts.js";
import { type Reply, type Request, TOKENS } from "./messages.js";
import type { Pages } from "./pages.js";

export interface Comment {
  id: number;
  pull: number;
  body: string;
  user: { login: string; type: "Bot" | "User" };
}

export interface Pull {
  number: number;
  head: { sha: string; label: string };
  base: { sha: string };
}

export const DENIED: Reply = { status: 403, json: { message: "Resource not accessible by integration" } };
const NOT_FOUND: Reply = { status: 404, json: { message: "Not Found" } };

export class Rest {
  readonly pulls: Pull[] = [];
  readonly comments: Comment[] = [];
  longestComment = 65_536;

  constructor(private readonly host: { origin: string; artifacts: Artifacts; pages: Pages }) {}

  answer(request: Request): Reply {
    const token = request.headers.authorization?.split(" ")[1] ?? "";
    if (!Object.values(TOKENS).includes(token)) return { status: 401, json: { message: "Bad credentials" } };
    if (request.method !== "GET" && token === TOKENS.read) return DENIED;
    const { artifacts, pages, origin } = this.host;
    const route = decodeURIComponent(request.url.pathname).replace(/^\/api(\/repos\/school\/course)?/, "");
    const id = Number(/\/(\d+)(\/|$)/.exec(route)?.[1]);

    if (route.startsWith("/compare/")) {
      const commits = route.slice("/compare/".length).split("...");
      const sha = execFileSync("git", ["merge-base", ...commits], { cwd: origin })
        .toString()
        .trim();
      return { json: { merge_base_commit: { sha } } };
    }
    switch (`${request.method} ${route.replace(/\/\d+/, "/N")}`) {
      case "GET /user":
        return token === TOKENS.personal ? { json: { login: "instructor" } } : DENIED;
      case "GET /pages":
        return pages.settings ? { json: { ...pages.settings, html_url: pages.url } } : NOT_FOUND;
      case "GET /pulls":
        return paged(
          request,
          this.pulls.filter(({ head }) => head.label === request.url.searchParams.get("head")),
        );
      case "GET /pulls/N":
        return { json: this.pulls.find(({ number }) => number === id) };
      case "GET /issues/N/comments":
        return paged(
          request,
          this.comments.filter(({ pull }) => pull === id),
        );
      case "POST /issues/N/comments": {
        const user: Comment["user"] =
          token === TOKENS.personal
            ? { login: "instructor", type: "User" }
            : { login: "github-actions[bot]", type: "Bot" };
        return this.write(request, { id: this.comments.length + 1, pull: id, body: "", user });
      }
      case "PATCH /issues/comments/N":
        return this.write(
          request,
          this.comments.find((comment) => comment.id === id)!,
        );
      case "GET /actions/runs/N/artifacts": {
        const listed = artifacts.all.filter(({ run }) => run === id);
        const rows = listed.map(({ id, name, digest, blob }) => ({
          id,
          name,
          digest,
          size_in_bytes: blob.content.length,
        }));
        return { json: { total_count: rows.length, artifacts: paged(request, rows).json } };
      }
      case "GET /actions/artifacts/N/zip":
        return {
          status: 302,
          headers: { location: artifacts.all.find((artifact) => artifact.id === id)!.blob.url },
        };
      default:
        return NOT_FOUND;
    }
  }

  private write(request: Request, comment: Comment): Reply {
    const { body } = JSON.parse(request.body.toString()) as { body: string };
    if (body.length > this.longestComment)
      return { status: 422, json: { message: "Validation Failed: body is too long" } };
    comment.body = body;
    const isNew = !this.comments.includes(comment);
    if (isNew) this.comments.push(comment);
    return { status: isNew ? 201 : 200, json: { ...comment, html_url: `comment-${comment.id}` } };
  }
}

function paged({ url }: Request, rows: unknown[]): Reply {
  const size = Math.min(Number(url.searchParams.get("per_page") ?? 30), 100);
  const page = Number(url.searchParams.get("page") ?? 1);
  const next = new URL(url);
  next.searchParams.set("page", String(page + 1));
  return {
    json: rows.slice((page - 1) * size, page * size),
    headers: page * size < rows.length ? { link: `<${next.href}>; rel="next"` } : {},
  };
}
