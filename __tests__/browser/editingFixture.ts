/** The editable course, what a reader does in its editor, and a server that edited code must not reach. */
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import type { Page } from "@playwright/test";
import { ROOT } from "../support/python.js";
import { test as base, expect, type Site } from "./fixtures.js";

export interface Outsider {
  url: string;
  /** What it was asked for. */
  requests: string[];
}

/** Python takes long to start on a busy machine. */
export const PATIENTLY = { timeout: 90_000 };

export const test = base.extend<{ site: Site; outsider: Outsider }>({
  site: ({ publish }, use) => use(publish(path.join(ROOT, "__tests__/fixtures/editing"))),
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  outsider: async ({}, use) => {
    const requests: string[] = [];
    const server = http.createServer((request, response) => {
      requests.push(request.url!);
      response.writeHead(200, { "Access-Control-Allow-Origin": "*" }).end("[]");
    });
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    await use({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests });
    server.close();
    server.closeAllConnections();
  },
});

export const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
export const source = (page: Page) => page.getByRole("textbox", { name: "Source" });
export const status = (page: Page) =>
  page.getByRole("region", { name: "Editor" }).getByRole("status").first();
export const whoseRun = (page: Page) => page.getByRole("region", { name: "Whose run" });

export async function write(page: Page, code: string): Promise<void> {
  await source(page).press("ControlOrMeta+a");
  await page.keyboard.insertText(code);
}

export async function replaceLine(page: Page, old: string, code: string): Promise<void> {
  await source(page).locator(".cm-line", { hasText: old }).click();
  for (const key of ["End", "Shift+Home"]) await page.keyboard.press(key);
  await page.keyboard.insertText(code);
}

export async function run(page: Page, outcome: string | RegExp = /^Ran in/): Promise<void> {
  await button(page, "Run").click();
  await expect(status(page)).toContainText(outcome, PATIENTLY);
}

export async function toEnd(page: Page): Promise<void> {
  await source(page).press("Escape");
  await page.keyboard.press("End");
}

/** A script that tries the network and the storage as a curious student would, and prints how each went. */
export function reachingOut(url: string): string {
  return `from pyodide.code import run_js
for attempt in [
    "const sent = new XMLHttpRequest(); sent.open('GET', '${url}/request', false); sent.send()",
    "indexedDB.open('notes')",
    "localStorage.length",
    "document.title",
    "self.origin",
]:
    print(run_js("try { %s } catch (error) { error.name }" % attempt))
# These fail only later, so the server tells whether they got through.
for attempt in ["import(url)", "new WebSocket(url)", "new EventSource(url)", "WorkerGlobalScope.prototype.fetch.call(self, url)"]:
    run_js("(async (url) => %s)('${url}/request').catch(() => {}); 0" % attempt)
__import__("time").sleep(0.3)
`;
}

export const ALL_REFUSED = "NetworkError\nSecurityError\nReferenceError\nReferenceError\nnull\n";
