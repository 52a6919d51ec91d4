import { chromium, type Page } from "@playwright/test";
import { onTestFinished } from "vitest";
import config from "../../../playwright.config.js";

/** A page that can reach nothing but loopback. */
export async function newPage(): Promise<Page> {
  const browser = await chromium.launch(config.use?.launchOptions);
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.route(/^https?:\/\/(?!127\.0\.0\.1:)/, (route) => route.abort());
  return page;
}

/** Waits until the viewer has drawn a step, and gives the text of its line. */
export async function lineAt(page: Page, step: number): Promise<string> {
  await page.locator(`html[data-step="${step}"]`).waitFor({ state: "attached" });
  return page.locator('[aria-current="step"]').innerText();
}
