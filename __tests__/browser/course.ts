/** The course that the viewer's tests share. */
import path from "node:path";
import type { Page } from "@playwright/test";
import { ROOT } from "../support/python.js";
import { test as base, type Site } from "./fixtures.js";

export const COURSE = path.join(ROOT, "__tests__/fixtures/viewer");
/** Lectures that print, ask and animate. */
export const CLASSROOM = path.join(ROOT, "__tests__/fixtures/classroom");
export const STEPPING = "basics/01_stepping";
export const PAGE = "basics/02_page";

/** Steps of the stepping lecture. */
export const AT = {
  recursion: 2,
  call: 3,
  outerReturn: 6,
  baseCase: 12,
  result: 15,
  hidden: 16,
  loops: 17,
  firstPrint: 19,
  secondPrint: 22,
  belowLoop: 28,
  links: 31,
  animated: 32,
  last: 33,
};

export const test = base.extend<{ site: Site }>({ site: ({ publish }, use) => use(publish(COURSE)) });

/** The row of the statement that begins on a line. */
export function row(page: Page, line: number) {
  return page.locator(`[data-line="${line}"]`);
}

/** Waits for everything on the page lecture that loads on demand. */
export async function pageDrawn(page: Page): Promise<void> {
  for (const part of [".katex", ".chart svg", ".network canvas", ".language-rust span"])
    await page.locator(part).first().waitFor();
}
