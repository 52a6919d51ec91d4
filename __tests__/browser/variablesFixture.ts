import type { Page } from "@playwright/test";
import type { Replay } from "../../src/trace/replay.js";
import { builtLecture, COURSE, stepAt } from "../support/variables.js";
import { test as base, open } from "./fixtures.js";

/** Goes to the `nth` step on the line that contains `code`. Within a lecture, the page is not loaded again. */
type Visit = (id: string, code: string, nth?: number) => Promise<Replay>;

export const test = base.extend<{ visit: Visit }>({
  visit: async ({ page, publish }, use) => {
    const site = publish(COURSE);
    await use(async (id, code, nth) => {
      const replay = builtLecture(site.course, id);
      await open(page, site, id, stepAt(replay, code, nth));
      return replay;
    });
  },
});

export function variable(page: Page, name: string) {
  return page.locator(`[data-variable="${name}"]`);
}
