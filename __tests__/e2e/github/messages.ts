import type { IncomingHttpHeaders } from "node:http";

export interface Request {
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  json?: unknown;
  body?: string | Buffer;
}

/** What the runtime token says about a job. */
export interface Claims {
  run: number;
  attempt: number;
  ref: string;
}

export const TOKENS = { write: "ghs_may_write", read: "ghs_read_only", personal: "ghp_personal" };

export function runtimeToken(claims: Claims): string {
  const parts = [
    { alg: "none" },
    { ...claims, scp: `Actions.Results:run-${claims.run}:job-${claims.attempt}` },
    {},
  ];
  return parts.map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")).join(".");
}

export function claimsOf({ headers }: Request): Claims {
  return JSON.parse(Buffer.from(headers.authorization!.split(".")[1]!, "base64url").toString()) as Claims;
}

/** A call to the cache or artifact service. */
export function callOf<Fields>(request: Request) {
  const { url, body } = request;
  return {
    method: url.pathname.split("/").at(-1),
    claims: claimsOf(request),
    fields: JSON.parse(body.toString()) as Fields,
  };
}

export const ALREADY_EXISTS: Reply = {
  status: 409,
  json: { code: "already_exists", msg: "it already exists" },
};
