import type { Page } from "@playwright/test";
import { CLASSROOM } from "./course.js";
import { expect, open, test } from "./fixtures.js";

/** The page's text at the moment that the browser prints it, which waits for nothing. */
async function printed(page: Page): Promise<string> {
  await page.evaluate(() =>
    addEventListener(
      "beforeprint",
      () => (document.body.dataset.printed = document.querySelector("article")!.innerText),
      { once: true },
    ),
  );
  await page.pdf();
  return (await page.locator("body").getAttribute("data-printed"))!;
}

test("the handout is the same from any step, with each chapter's values and output", async ({
  page,
  publish,
}) => {
  await page.setViewportSize({ width: 1440, height: 1400 });
  const handouts = new Set<string>();
  for (const step of [0, 12, 19]) {
    await page.goto("about:blank");
    await open(page, publish(CLASSROOM), "sections", step);
    await page.getByText("In 2020").waitFor({ state: "attached" });
    handouts.add(await printed(page));
    await expect(page.locator(".annotations")).toHaveCount(0);
  }
  expect([...handouts]).toEqual([
    expect.stringMatching(
      /Springs and glaciers.*'glacier': ≈0\.6667}.*'lake': 40}.*year = 2020.*In 2020.*silt 1990\ntide 1990\nsilt 2020/s,
    ),
  ]);
  expect([...handouts][0]).not.toContain("In 1990");
});

test("the presenter's window prints a script of chapters, steps and notes", async ({ page, publish }) => {
  await open(page, publish(CLASSROOM), "sections", 12, "&presenter=1");
  await page.getByRole("timer").waitFor();
  await page.emulateMedia({ media: "print" });
  await expect(page.locator("body")).toHaveText(
    /^Rivers.*River sources\s+Steps 2 to 8\s+Step 4\s+Springs and glaciers\.\s+Ask who has seen a glacier\.\s+Deltas\s+Steps 9 to \d+$/is,
    { useInnerText: true },
  );
});
