// The browser and the static server that the benchmark's scripts share.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { systemChromium } from "../scripts/environment.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export function launch() {
  return chromium.launch({
    executablePath: systemChromium(),
    args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

/** Serves a site. `served` holds the files that were asked for, and `gzipped` weighs those that match. */
export async function serve(site, headers = {}) {
  const served = new Map();
  const server = createServer(async (request, response) => {
    const name = new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    const body = await readFile(path.join(site, name)).catch(() => undefined);
    if (body) served.set(name, body);
    response.writeHead(body ? 200 : 404, {
      "content-type": TYPES[path.extname(name)] ?? "application/octet-stream",
      ...headers,
    });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  server.unref();
  const gzipped = (pattern) =>
    [...served].reduce((total, [name, body]) => total + (pattern.test(name) ? gzipSync(body).length : 0), 0);
  return { origin: `http://127.0.0.1:${server.address().port}`, served, gzipped };
}
