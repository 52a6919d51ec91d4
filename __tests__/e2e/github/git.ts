import { execFileSync } from "node:child_process";
import { type Reply, type Request, TOKENS } from "./messages.js";

const LOGINS = Object.values(TOKENS).map((token) => `basic ${btoa(`x-access-token:${token}`)}`);

/** A private repository over HTTP, by way of git's own server. */
export function serveGit(repository: string, { method, url, headers, body }: Request): Reply {
  if (!LOGINS.includes(headers.authorization ?? "")) return { status: 401 };
  const output = execFileSync("git", ["http-backend"], {
    input: body,
    maxBuffer: 1 << 28,
    env: {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: repository,
      GIT_HTTP_EXPORT_ALL: "1",
      GIT_PROTOCOL: String(headers["git-protocol"] ?? ""),
      PATH_INFO: url.pathname.replace("/school/course", "/.git"),
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: method,
      CONTENT_TYPE: headers["content-type"],
      HTTP_CONTENT_ENCODING: headers["content-encoding"],
    },
  });
  const end = output.indexOf("\r\n\r\n");
  const type = /^Content-Type: (.*)$/im.exec(output.subarray(0, end).toString())![1]!;
  return { headers: { "content-type": type }, body: output.subarray(end + 4) };
}
