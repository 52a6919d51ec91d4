import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { CLASSROOM } from "./course.js";
import { currentLine, expect, expectStep, open, test } from "./fixtures.js";

const field = (page: Page) => page.getByRole("textbox", { name: "Your prediction" });
const question = (page: Page) => page.getByRole("group", { name: "Question" });

async function expectNowhere(page: Page, answer: string | RegExp): Promise<void> {
  await expect(field(page)).toBeVisible();
  expect(await page.locator("body").innerText()).not.toMatch(answer);
  expect(await page.locator("body").ariaSnapshot()).not.toMatch(answer);
}

test("a guess is typed at once, and stands beside the truth; nothing is sent", async ({ page, publish }) => {
  await open(page, publish(CLASSROOM), "predict");
  await page.keyboard.press("ArrowRight");
  await expect(field(page)).toBeFocused();
  await expectNowhere(page, "'be'");
  await page.waitForLoadState("networkidle");
  const requests: string[] = [];
  page.on("request", (request) => !/\/assets\/[\w.-]+$/.test(request.url()) && requests.push(request.url()));

  await page.keyboard.type('["to","be", "or"]\n');
  await expect(question(page)).toContainText(`Answer['to', 'be', 'or']You said["to","be", "or"]Correct`);
  await expectStep(page, 1);
  await page.keyboard.press("Space");
  await page.keyboard.press("Space");
  await expect(field(page)).toBeFocused();
  await page.keyboard.type("0.28");
  await page.getByRole("button", { name: "Next step" }).click();
  await expect(question(page)).toContainText(/0\.2857.*0\.28Not quite/);
  expect(requests).toEqual([]);
  expect(page.url()).not.toContain("0.28");
  const { violations } = await new AxeBuilder({ page }).include(".question").analyze();
  expect(violations).toEqual([]);
});

test("a clicker reveals; neither the console, a call, the stack nor a reload tells first", async ({
  page,
  publish,
}) => {
  await open(page, publish(CLASSROOM), "predict", 3, "&view=calls");
  await page.keyboard.press("PageDown");
  await expectNowhere(page, "3 words");
  await page.keyboard.press("PageDown");
  await expect(page.getByRole("log")).toHaveText("3 words");
  await expect(question(page)).not.toContainText("You said");

  await page.keyboard.press("PageDown");
  await expectNowhere(page, /4_?096/);
  await expect(page).toHaveURL(/step=5&part=0/);
  await open(page, publish(CLASSROOM), "predict", 5, "&part=0");
  await page.reload();
  await page.getByRole("complementary").getByText("line 13").click();
  await expectNowhere(page, /4_?096/);
  await page.keyboard.press("PageDown");
  await expect(question(page)).toContainText("4096");
  await page.keyboard.press("PageDown");
  await expect(currentLine(page)).toContainText("def power");
});

test("a loop asks on its first three passes, and an article never asks", async ({ page, publish }) => {
  for (const [more, asking] of Object.entries({ "": [11, 13, 15], "&animate=0": [] as number[] })) {
    await open(page, publish(CLASSROOM), "predict", 9, more);
    for (let step = 10; step <= 21; step++) {
      await page.keyboard.press("l");
      await expectStep(page, step);
      await expect(field(page)).toHaveCount(asking.includes(step) ? 1 : 0);
      if (asking.includes(step)) await page.keyboard.press("l");
    }
  }
});

test("a question on the very first line is asked, and the presenter is told its answer", async ({
  page,
  publish,
}) => {
  await page.goto(`${publish(CLASSROOM).url}#/?trace=script`);
  await expectNowhere(page, "1024");
  await page.getByRole("button", { name: "More" }).click();
  const [presenter] = await Promise.all([
    page.waitForEvent("popup"),
    page.getByRole("button", { name: "Presenter window" }).click(),
  ]);
  await expect(presenter.getByRole("region", { name: "Now" })).toContainText("Answer: 1024");
  await presenter.keyboard.press("ArrowRight");
  await expect(question(page)).toContainText("1024");
});
