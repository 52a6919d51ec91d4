/** Courses built by the real Python, served from a sub-path on loopback, in a browser that can reach nothing else. */
import { createHash } from "node:crypto";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import os from "node:os";
import path from "node:path";
import { test as base, expect, type Page } from "@playwright/test";
import { systemChromium } from "../../scripts/environment.js";
import { contentType } from "../support/content-types.js";
import { lectrace } from "../support/python.js";

export { expect };

/** A folder to copy, or file contents by path. */
export type Course = string | Record<string, string | Buffer>;

export interface Site {
  /** Ends with a slash. */
  url: string;
  /** The course's folder; the site is `_site` within it. */
  course: string;
}

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

export const test = base.extend<object, { publish: (course: Course) => Site }>({
  /** Builds a course once, however many tests ask for it. */
  publish: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const root = fs.mkdtempSync(path.join(os.tmpdir(), "lectrace-browser-"));
      const server = serve(root);
      await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
      const { port } = server.address() as AddressInfo;
      await use((files) => {
        const name = createHash("sha256").update(JSON.stringify(files)).digest("hex").slice(0, 12);
        const course = path.join(root, name);
        if (!fs.existsSync(course)) build(course, files);
        return { url: `http://127.0.0.1:${port}/${name}/_site/`, course };
      });
      server.close();
      server.closeAllConnections();
      fs.rmSync(root, { recursive: true });
    },
    { scope: "worker" },
  ],
  /** `--headed` and `--debug` need the Chromium that has windows. */
  launchOptions: [
    ({ launchOptions }, use, { project }) =>
      use(
        project.use.headless === false
          ? { ...launchOptions, executablePath: systemChromium() }
          : launchOptions,
      ),
    { scope: "worker" },
  ],
  context: async ({ context }, use) => {
    await context.route(
      ({ protocol, hostname }) =>
        protocol.startsWith("http") && !["127.0.0.1", "localhost"].includes(hostname),
      (route) => route.abort(),
    );
    await use(context);
  },
});

/** Opens a lecture and waits until the step is drawn. `more` is added to the address, as in `&raw=1`. */
export async function open(page: Page, site: Site, id: string, step = 0, more = ""): Promise<void> {
  await page.goto(`${site.url}#/?trace=${encodeURIComponent(id)}&step=${step}${more}`);
  await expectStep(page, step);
}

export function expectStep(page: Page, step: number): Promise<void> {
  return expect(page.locator("html")).toHaveAttribute("data-step", String(step));
}

export function currentLine(page: Page) {
  return page.locator('[aria-current="step"]');
}

function build(course: string, files: Course): void {
  if (typeof files === "string") fs.cpSync(files, course, { recursive: true });
  else {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(course, name)), { recursive: true });
      fs.writeFileSync(path.join(course, name), content);
    }
  }
  const { stderr } = lectrace(course, "build", "--offline", "-o", "_site");
  // A lecture may fail on purpose, so the exit status says too little.
  if (!fs.existsSync(path.join(course, "_site/index.html"))) throw new Error(`No site was built:\n${stderr}`);
}

/** Lets browsers cache for ten minutes, as GitHub Pages does. */
function serve(root: string): http.Server {
  return http.createServer((request, response) => {
    const { pathname } = new URL(request.url!, "http://127.0.0.1");
    const file = path.join(root, pathname, pathname.endsWith("/") ? "index.html" : "");
    fs.readFile(file, (error, content) => {
      if (error) return void response.writeHead(404).end();
      const type = contentType(file);
      response.writeHead(200, { "Content-Type": type, "Cache-Control": "max-age=600" }).end(content);
    });
  });
}
