import type { Page } from "@playwright/test";
import { CLASSROOM, row } from "./course.js";
import { currentLine, expect, expectStep, open, test } from "./fixtures.js";

const log = (page: Page) => page.getByRole("log", { name: "Output" });
const height = async (page: Page) => (await log(page).boundingBox())!.height;

/** Goes to the next run of a line. */
const run = (page: Page, line: number) =>
  page.getByRole("button", { name: `Go to line ${line}`, exact: true }).click();

test("the console has all that was printed so far, in order, and marks this step's part", async ({
  page,
  publish,
}) => {
  await open(page, publish(CLASSROOM), "printing");
  await expect(log(page)).toHaveText("");
  const closed = await height(page);
  for (const line of [21, 21, 20]) await run(page, line);
  await expect(log(page)).toHaveJSProperty("textContent", "down 2\ndown 1\nLiftoff\nup 1\nup 2\n*\n**\n*");
  await expect(log(page).locator("mark")).toHaveText("*");
  await expect(log(page).locator("mark")).toBeInViewport({ ratio: 1 });
  expect(await height(page)).toBeGreaterThan(4 * closed);

  await log(page).getByText("Liftoff").click();
  await expect(currentLine(page)).toHaveText('print("Liftoff")');
  await expect(log(page)).toHaveText("down 2 down 1 Liftoff");
  await page.keyboard.press("o");
  await expect.poll(() => height(page)).toBe(closed);
  await expect(log(page).getByText("Liftoff")).toBeInViewport();
});

test("lines are written over as on a terminal, and only output in order stays under its line", async ({
  page,
  publish,
}) => {
  await open(page, publish(CLASSROOM), "printing");
  await run(page, 28);
  await expect(log(page)).toContainText(/\*\*\*\n100 done\nfirst\nsecond\n$/);
  await expect(log(page).getByText("done")).toHaveCSS("color", "rgb(179, 35, 28)");
  await expect(page.getByLabel("Printed here")).toHaveText(["first", "second"]);
  await expect(row(page, 27)).toContainText("first");
  const closed = await height(page);
  await log(page).getByText("done").dispatchEvent("click");
  await expect
    .poll(() => height(page), "it opens for output that is not on the page")
    .toBeGreaterThan(4 * closed);
  await page.keyboard.press("End");
  await expect.poll(() => height(page), "it closes in a chapter without output").toBe(closed);
});

test("with reveal off, output that is only in the console can be read at once", async ({ page, publish }) => {
  await open(page, publish(CLASSROOM), "printing", 0, "&animate=0");
  await expect(log(page)).toContainText(/^down 2.*second\n$/s);
});

test("of a megabyte only the end is drawn, and more on request", async ({ page, publish }) => {
  await open(page, publish(CLASSROOM), "flood");
  await page.keyboard.press("ArrowRight");
  await expectStep(page, 1);
  await expect(log(page).getByText("the end")).toBeInViewport();
  const size = async () => (await log(page).textContent())!.length;
  const drawn = await size();
  expect((await page.locator("body").textContent())!.length).toBeLessThan(10_000);
  await log(page).getByRole("button", { name: "Show earlier output" }).click();
  await expect.poll(size).toBeGreaterThan(4 * drawn);
});
