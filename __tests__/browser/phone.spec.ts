import type { Locator } from "@playwright/test";
import { AT, PAGE, pageDrawn, row, STEPPING, test } from "./course.js";
import { currentLine, expect, expectStep, open, PHONE } from "./fixtures.js";

test.use(PHONE);

/** Drags a finger from the middle of an element. */
async function swipe(from: Locator, across: number, down = 0): Promise<void> {
  await from.scrollIntoViewIfNeeded();
  const box = (await from.boundingBox())!;
  const screen = await from.page().context().newCDPSession(from.page());
  const at = (share: number) => [{ x: 180 + across * share, y: box.y + box.height / 2 + down * share }];
  // Given times make the gesture as quick on a busy machine as on an idle one.
  const timestamp = Date.now() / 1000;
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0), timestamp });
  for (const share of [0.3, 0.6, 1])
    await screen.send("Input.dispatchTouchEvent", {
      type: "touchMove",
      touchPoints: at(share),
      timestamp: timestamp + share / 5,
    });
  await screen.send("Input.dispatchTouchEvent", {
    type: "touchEnd",
    touchPoints: [],
    timestamp: timestamp + 0.4,
  });
}

test("a sideways swipe steps, unless it scrolls something", async ({ page, site }) => {
  await open(page, site, PAGE, 2, "&animate=0");
  await pageDrawn(page);
  await swipe(row(page, 15), -120);
  await expectStep(page, 3);
  const formula = page.locator('[data-maths="display"]');
  await swipe(formula, -120);
  await expect.poll(() => formula.evaluate((element) => element.scrollLeft)).toBeGreaterThan(0);
  await swipe(row(page, 17), -60, -100);
  await swipe(row(page, 15), 120);
  await expectStep(page, 2);
});

test("nothing is wider than a 360 px screen, and the controls stay on it", async ({ page, site }) => {
  await open(page, site, PAGE, 0, "&animate=0");
  await pageDrawn(page);
  for (const key of ["End", "r"]) {
    await page.keyboard.press(key);
    const widths = await page.evaluate(() =>
      ["html", "main"].map((tag) => document.querySelector(tag)!.scrollWidth),
    );
    expect(widths).toEqual([360, 360]);
    await expect(page.getByRole("button", { name: "Next step" })).toBeInViewport({ ratio: 1 });
  }
});

test("the Variables bar opens on a tap, and the current line stays above it", async ({ page, site }) => {
  await open(page, site, STEPPING, AT.result - 1);
  await page.getByRole("button", { name: "Next step" }).tap();
  const panel = page.getByRole("complementary", { name: "Variables" });
  await expect(panel).toHaveText("Variablesresult = 6");
  await panel.getByRole("button", { name: "Variables" }).tap();
  await expect(panel).toContainText("6");
  await expect(currentLine(page)).toBeInViewport({ ratio: 1 });
});

test("the drawer has the options and the lectures, and a first tap opens a citation's card", async ({
  page,
  site,
}) => {
  await open(page, site, STEPPING, 0, "&animate=0");
  await page.getByRole("button", { name: "Contents" }).tap();
  await page.getByRole("button", { name: "Notes" }).tap();
  await expect(page.locator('[role="note"]')).toHaveCount(0);
  await page.getByRole("dialog").getByRole("link", { name: "A page" }).tap();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await page.getByRole("link", { name: "[Shepherd+ 2021]" }).tap();
  await expect(page.getByRole("tooltip")).toBeInViewport({ ratio: 1 });
  expect(page.context().pages()).toHaveLength(1);
  await page.getByRole("heading", { name: "A page" }).tap();
  await expect(page.getByRole("tooltip")).toHaveCount(0);
});
