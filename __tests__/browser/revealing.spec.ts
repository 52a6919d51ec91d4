/** What shows when: nothing before its step, and something at every press. */
import fs from "node:fs";
import path from "node:path";
import type { Page } from "@playwright/test";
import { CLASSROOM, row } from "./course.js";
import { currentLine, expect, expectStep, open, PHONE, test } from "./fixtures.js";

const spoken = (page: Page) => page.locator("body").ariaSnapshot();

test("what a line renders or prints is neither seen nor spoken before it runs", async ({ page, publish }) => {
  await open(page, publish(CLASSROOM), "quiz", 1);
  await page.evaluate(() => document.fonts.ready);
  const top = async () => (await row(page, 15).boundingBox())!.y;
  const before = await top();
  expect(await spoken(page)).not.toMatch(/There are|97|1060/);
  expect(await page.locator("body").innerText()).not.toMatch(/There are|97|1060/);
  await expect(page.getByRole("heading", { name: "Twins" }).getByText("Twins")).toBeVisible();

  await page.keyboard.type("ll");
  await expect(page.getByText("There are 25")).toBeVisible();
  expect(await spoken(page)).not.toMatch(/97|1060/);

  await page.getByRole("button", { name: "Go to line 15" }).click();
  await expect(page.getByText("Tested.").first()).toBeVisible();
  expect(await spoken(page), "a branch that was passed over").not.toContain("11 has a twin");
  expect(await top()).toBe(before);
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a button reads ahead", async ({ page, publish }) => {
    await open(page, publish(CLASSROOM), "quiz");
    await page.getByRole("button", { name: "Read ahead" }).tap();
    await expect(page.getByText("There are 25")).toBeVisible();
    await expect(page.getByRole("button", { name: "Read ahead" })).toHaveCount(0);
  });
});

test("a course can keep what lies ahead dimmed", async ({ page, publish }) => {
  const quiz = fs.readFileSync(path.join(CLASSROOM, "quiz.py"), "utf8");
  await open(page, publish({ "quiz.py": quiz, "lectrace.toml": '[lectrace]\nahead = "dimmed"' }), "quiz");
  await expect(page.getByText("There are 25")).toBeVisible();
  await expect(row(page, 8)).toHaveClass(/ahead/);
  await expect(row(page, 10).getByLabel("Printed here")).toHaveText("Their sum is 1060", {
    useInnerText: true,
  });
  await expect(page.getByRole("button", { name: "Read ahead" })).toHaveCount(0);
});

test("every press of Space shows something: frames take turns, and unseen steps are passed over", async ({
  page,
  publish,
}) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await open(page, publish(CLASSROOM), "flip_book");
  for (const frame of [1, 2, 3, 4]) {
    await page.keyboard.press("Space");
    await expect(currentLine(page)).toHaveText(`Frame ${frame} Caption ${frame} ${frame} / 4`, {
      useInnerText: true,
    });
    await expect(currentLine(page)).toBeInViewport({ ratio: 1 });
  }
  await page.keyboard.press("Space");
  await expectStep(page, 4);
  await expect(page.getByRole("complementary", { name: "Variables" })).toContainText("8");
  for (let point = 1; point <= 30; point++) {
    await page.keyboard.press("Space");
    await expect(page.getByText(`Point ${point}`, { exact: true })).toBeInViewport({ ratio: 1 });
  }
  await open(page, publish(CLASSROOM), "flip_book", 4);
  await page.keyboard.press("Shift+Space");
  await expectStep(page, 1);
});

test("Space steps after a click on a button, and works a button that Tab reached", async ({
  page,
  publish,
}) => {
  await open(page, publish(CLASSROOM), "quiz");
  const panel = page.getByRole("button", { name: "Variable panel" });
  await panel.click();
  await page.keyboard.press("Space");
  await expectStep(page, 1);
  await expect(panel).toHaveAttribute("aria-pressed", "true");
  for (const key of ["Tab", "Shift+Tab", "Space"]) await page.keyboard.press(key);
  await expect(panel).toHaveAttribute("aria-pressed", "false");
  await expectStep(page, 1);
});

test("the menu closes on a choice, and leaves the focus where the next key needs it", async ({
  page,
  publish,
}) => {
  await open(page, publish(CLASSROOM), "quiz");
  const more = page.getByRole("button", { name: "More" });
  const menu = page.getByRole("group", { name: "More options" });
  await more.click();
  await menu.getByRole("button", { name: "Raw source" }).click();
  await expect(page).toHaveURL(/raw=1/);
  await expect(menu).toBeHidden();
  await page.keyboard.press("Space");
  await expectStep(page, 1);

  await more.press("Enter");
  await page.keyboard.press("Tab");
  await expect(menu.getByRole("button", { name: "Raw source", pressed: true })).toBeFocused();
  await menu.getByRole("button", { name: "Keyboard help" }).press("Enter");
  await expect(page.getByRole("dialog", { name: "Keys" })).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(more).toBeFocused();
});

test("without headings, the functions that main calls are the chapters", async ({ page, publish }) => {
  await open(page, publish(CLASSROOM), "sections");
  const chapters = page.getByLabel("Chapters").getByRole("link");
  await expect(chapters).toHaveText(["River sources", "Deltas"]);
  await expect(row(page, 13).locator("code"), "hidden lines of a statement leave no gap").toHaveText([
    "depths = dict(",
    ")",
  ]);
  await chapters.last().click();
  await expect(currentLine(page)).toHaveText("def deltas():");
});

test("the link to the next lecture waits until Read ahead has left their corner", async ({
  page,
  publish,
}) => {
  const lecture = 'from lectrace import text\ndef main():\n    text("One")\n    text("Two")\n';
  await open(page, publish({ "a.py": lecture, "b.py": lecture }), "a");
  const onward = page.getByRole("link", { name: "Next lecture" });
  const readAhead = page.getByRole("button", { name: "Read ahead" });
  await expect(readAhead).toBeVisible();
  await expect(onward).toBeHidden();

  await page.keyboard.press("End");
  await expect(onward).toBeVisible();
  await expect(readAhead).toBeHidden();

  await page.keyboard.press("Home");
  await readAhead.click();
  await expect(onward).toBeVisible();
});
