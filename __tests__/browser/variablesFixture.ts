import type { Page } from "@playwright/test";
import type { Replay } from "../../src/trace/replay.js";
import { builtLecture, COURSE, stepAt } from "../support/variables.js";
import { expect, test as base, open } from "./fixtures.js";

/**
 * Goes to the `nth` step on the line that contains `code`. Within a lecture, the page is not loaded again, and the
 * address keeps its `view` unless one is given.
 */
type Visit = (id: string, code: string, nth?: number, view?: string) => Promise<Replay>;

export const test = base.extend<{ visit: Visit }>({
  visit: async ({ page, publish }, use) => {
    const site = publish(COURSE);
    await use(async (id, code, nth, view) => {
      const replay = builtLecture(site.course, id);
      const address = new URLSearchParams(page.url().split("?")[1]);
      view ??= (address.get("trace") === id && address.get("view")) || "";
      await open(page, site, id, stepAt(replay, code, nth), view && `&view=${view}`);
      return replay;
    });
  },
});

export function variable(page: Page, name: string) {
  return page.locator(`[data-variable="${name}"]`);
}

/** Presses the button of a view, and waits for the choice to reach the address. */
export async function choose(page: Page, name: string): Promise<void> {
  const view = (): string | null => new URLSearchParams(page.url().split("?")[1]).get("view");
  const before = view();
  await page.getByRole("button", { name, exact: true }).click();
  await expect.poll(view).not.toBe(before);
}
