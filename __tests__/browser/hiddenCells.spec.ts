import { AxeBuilder } from "@axe-core/playwright";
import { currentLine, expect, expectStep, open, test } from "./fixtures.js";
import { code, notebook, prose } from "../support/notebooks.js";

const COURSE = {
  "lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]\n',
  "sheet.ipynb": notebook(
    prose("# Sheet"),
    code("total = 0\nfor n in (1, 2):\n    total += n\nprint('Sum', total)", "hide-input"),
    code("print('Long' + ' log')", "hide-output"),
    prose("Try *induction*.", "hide-cell"),
    code("print('Solved' + ' it')", "hide_cell"),
    code("print('Only' + ' output')", "remove-input"),
    code("train()", "skip-execution"),
    code("done = True"),
  ),
  "asks.ipynb": notebook(
    code("x = 1"),
    code("y = x + 1  # @predict y", "hide-cell"),
    code("1 / 0", "hide-cell"),
  ),
};

test("what a cell hides is nowhere on the page until the reader opens it", async ({ page, publish }) => {
  await open(page, publish(COURSE), "sheet");
  await page.keyboard.press("End");
  const main = page.getByRole("main");
  await expect(main).toContainText(/Sum 3.*Only output.*This cell is not run.*train\(\)/s);
  await expect(page.getByRole("log")).toHaveText("Sum 3 Only output", { useInnerText: true });
  const parts = { code: "total += n", output: "Long log", text: "Try induction.", cell: "Solved it" };
  for (const [part, text] of Object.entries(parts)) {
    await expect(main).not.toContainText(text);
    await main.getByRole("button", { name: `Show ${part}` }).click();
    await expect(main).toContainText(text);
  }
  await main.getByRole("button", { name: "Hide code" }).click();
  await expect(main).not.toContainText(parts.code);
  expect((await new AxeBuilder({ page }).include("main").analyze()).violations).toEqual([]);

  await page.emulateMedia({ media: "print" });
  await expect(main).toContainText(/Hidden code.*Long log.*induction/s, { useInnerText: true });
  await expect(main.getByRole("button", { name: /Show|Hide/ })).toHaveCount(0);
});

test("a closed cell takes one press, and an open one has all its steps, also when presenting", async ({
  page,
  publish,
}) => {
  await open(page, publish(COURSE), "sheet");
  await page.keyboard.press("ArrowRight");
  await expectStep(page, 7);
  await currentLine(page).getByRole("button", { name: "Show code" }).click();
  await expect(currentLine(page)).toHaveText("print('Sum', total)");
  const [presenter] = await Promise.all([page.waitForEvent("popup"), page.keyboard.press("p")]);
  await expectStep(presenter, 7);
  await page.keyboard.press("ArrowLeft");
  await expectStep(presenter, 6);
  await presenter.keyboard.press("ArrowLeft");
  await expect(currentLine(page)).toHaveText("total += n");
});

test("a search result, a question and an error each open their cell", async ({ page, publish }) => {
  await open(page, publish(COURSE), "sheet");
  await page.keyboard.type("/induction");
  await page.getByRole("dialog").getByRole("option").click();
  await expect(currentLine(page)).toHaveText("Try induction.");
  await open(page, publish(COURSE), "asks");
  await page.keyboard.press("ArrowRight");
  await expect(currentLine(page).getByRole("textbox")).toBeVisible();
  await open(page, publish(COURSE), "asks", 2);
  await expect(currentLine(page).getByRole("alert")).toContainText("ZeroDivisionError");
});
