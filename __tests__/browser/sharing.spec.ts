import fs from "node:fs";
import path from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { AT, STEPPING, test } from "./course.js";
import { expect, expectStep, open, type Site } from "./fixtures.js";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

async function copy(page: Page, name: string): Promise<string> {
  await page.getByRole("button", { name: "More" }).click();
  await page.getByRole("button", { name: "Share" }).click();
  await page.getByRole("button", { name }).click();
  await expect(page.getByRole("dialog")).toContainText("Copied.");
  await page.keyboard.press("Escape");
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Opens a course page from another origin, with the iframe below its first screen. */
async function host(page: Page, site: Site, iframe: string) {
  const space = '<div style="height: 1000px"></div>';
  fs.writeFileSync(
    path.join(site.course, "host.html"),
    `<!doctype html><input autofocus>${space}${iframe}${space}`,
  );
  await page.goto(new URL("../host.html", site.url.replace("127.0.0.1", "localhost")).href);
  return page.frameLocator("iframe");
}

test("Share copies a link to this step", async ({ page, site }) => {
  await open(page, site, STEPPING, AT.baseCase, "&showNotes=0");
  const link = await copy(page, "Copy link");
  await page.goto("about:blank");
  await page.goto(link);
  await expectStep(page, AT.baseCase);
  await expect(page.locator('[role="note"]')).toHaveCount(0);
});

test("a chapter's embed plays its steps, and takes neither focus nor scrolling from its host", async ({
  page,
  site,
}) => {
  await open(page, site, STEPPING, AT.baseCase);
  const player = await host(page, site, (await copy(page, "Copy embed code")).replace('loading="lazy"', ""));
  const step = (number: number) =>
    expect(player.locator("html")).toHaveAttribute("data-step", String(number));
  await step(AT.recursion);
  await player.locator('[aria-current="step"]').waitFor();
  await expect(page.getByRole("textbox")).toBeFocused();
  expect(await page.evaluate(() => scrollY)).toBe(0);

  await page.evaluate(() => scrollTo(0, 900));
  await page.mouse.move(200, 300);
  await page.mouse.wheel(0, 50);
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(950);

  const entries = await page.evaluate(() => history.length);
  await player.getByRole("button", { name: "Next step" }).click();
  await step(AT.call);
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowLeft");
  await step(AT.recursion);
  await page.keyboard.press("End");
  await page.keyboard.press("Space");
  await step(AT.loops - 1);
  expect(await page.evaluate(() => [scrollY, history.length])).toEqual([950, entries]);

  const [full] = await Promise.all([
    page.context().waitForEvent("page"),
    player.getByRole("link", { name: "full lecture" }).click(),
  ]);
  await expectStep(full, AT.loops - 1);
  await expect(full.getByRole("navigation", { name: "Lectures" })).toBeVisible();
});

test("at 700 × 450 an embed has code, variables and one row of controls", async ({ page, site }) => {
  await page.setViewportSize({ width: 700, height: 450 });
  await open(page, site, STEPPING, AT.baseCase, "&embed=1&from=3&to=15");
  await expect(page.locator('[aria-current="step"]')).toBeInViewport({ ratio: 1 });
  await expect(
    page.getByRole("complementary", { name: "Variables" }).getByText("n", { exact: true }).first(),
  ).toBeInViewport();
  await expect(page.getByRole("banner")).toHaveCount(0);
  for (const width of [700, 340]) {
    await page.setViewportSize({ width, height: 450 });
    expect((await page.locator("footer").boundingBox())!.height).toBeLessThan(50);
    await expect(page.getByRole("link", { name: "full lecture" })).toBeInViewport({ ratio: 1 });
  }
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
});
