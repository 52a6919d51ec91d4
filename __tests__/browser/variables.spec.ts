import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { stepAt } from "../support/variables.js";
import { expect, expectStep, PHONE } from "./fixtures.js";
import { test, variable } from "./variablesFixture.js";

const cells = (page: Page, name: string) => variable(page, name).locator(".value-cells > li > span");
const frames = (page: Page) => page.getByRole("listbox", { name: "Call stack" }).getByRole("option");

test("marks new and changed variables by shape and word, down to the cell", async ({ page, visit }) => {
  await visit("calls", "j = i - 1");
  await expect(variable(page, "j").getByRole("img", { name: "new" })).toBeVisible();
  await expect(page.locator("[data-change]")).toHaveCount(1);
  const plus = await page.locator(".variable-mark").evaluate((mark) => getComputedStyle(mark).clipPath);

  await visit("calls", "items[j + 1] = items[j]");
  await expect(variable(page, "items").getByRole("img", { name: "changed" })).toBeVisible();
  await expect(page.locator(".variable-mark")).not.toHaveCSS("clip-path", plus);
  await expect(cells(page, "items")).toHaveText(["5", "5", "9", "1", "7", "3", "8", "4"]);
  await expect(variable(page, "items").locator("[data-mark]")).toHaveAttribute("title", "5, was 2");
  await expect(variable(page, "items").locator('[data-index="0"]')).toHaveAttribute("data-cursor", "j");
  await expect(variable(page, "items")).toContainText("same object as data in main, same in main");
  await page.keyboard.press("ArrowRight");
  await expect(variable(page, "j")).toHaveText(/j-1was 0/);

  await visit("calls", 'ages["bob"] += 1');
  await expect(variable(page, "ages").locator("[data-mark]")).toHaveText("'bob': 42");
  await visit("calls", "board[1][2] = 5");
  await expect(variable(page, "board").locator("[data-mark]")).toHaveText("5");
  await visit("calls", "rows[0][1] = 1");
  await expect(variable(page, "rows").getByRole("rowheader")).toHaveText(["0", "1 is 0"]);
});

test("shows what a call returns, yields or raises", async ({ page, visit }) => {
  const exit = page.locator(".variable-exit");
  await visit("calls", "yield n * n", 1);
  await expect(exit).toHaveText("yields1");
  await visit("calls", "raise ValueError");
  await expect(exit).toHaveText("raisesValueError: <b>no</b>");
  await visit("calls", 'return "bottom"');
  await expect(exit).toHaveText("returns'bottom'");
});

test("a click on a frame shows its variables until the next step", async ({ page, visit }) => {
  await visit("calls", "key = items[i]");
  await expect(frames(page)).toHaveText([/^mainline 9/, /^insertion_sort\(items=\[5, 2/]);
  await frames(page).first().click();
  await expect(page.locator("[data-variable] .variable-name")).toHaveText(["data", "same"]);
  await page.keyboard.press("ArrowRight");
  await expect(page.locator("[data-variable] .variable-name")).toHaveText(["i", "key", "j", "items"]);
});

test("a stack 1,000 deep is folded, and every frame of it is within reach", async ({ page, visit }) => {
  await visit("calls", 'return "bottom"');
  const stack = page.getByRole("listbox", { name: "Call stack" });
  const selected = stack.getByRole("option", { selected: true });
  await expect(page.getByRole("heading", { name: "Call stack" })).toContainText("1,002 frames");
  await expect(selected).toBeInViewport();
  await expect(frames(page)).toHaveText([
    /^main/,
    /n=1000/,
    /n=999/,
    /996 more calls of descend/,
    /n=2/,
    /n=1/,
    /n=0/,
  ]);
  await stack.press("ArrowUp");
  await expect(variable(page, "n")).toHaveText("n1");
  await stack.press("Home");
  await expect(selected).toContainText("main");
  await expect(selected).toBeInViewport();
  await frames(page).filter({ hasText: "more calls" }).click();
  await expect(frames(page).nth(3)).toContainText("n=998");
  expect(await frames(page).count()).toBeLessThan(60);
  await stack.evaluate((list) => (list.scrollTop = list.scrollHeight / 2));
  await frames(page).filter({ hasText: "n=499" }).click();
  await expect(variable(page, "n")).toHaveText("n499");
});

test("scrolls the changed cell into view, and not away again for a scalar", async ({ page, visit }) => {
  await visit("calls", "many[190] = -1");
  await expect(variable(page, "many").locator("[data-mark]")).toBeInViewport({ ratio: 0.9 });
  await expect(variable(page, "a")).not.toBeInViewport();
  await page.keyboard.press("ArrowRight");
  await expect(variable(page, "first")).toHaveText("first1was 0");
  await expect(variable(page, "first")).toBeInViewport();
  await expect(variable(page, "many").locator('[data-index="190"]')).toBeInViewport();
});

test("what is opened or closed stays so, also in the next call", async ({ page, visit }) => {
  await visit("structures", "if key < node.key", -3);
  const node = variable(page, "node");
  await node.getByRole("button", { name: /^Tree\(key=50/ }).press("Enter");
  await node.getByRole("button", { name: /^Tree\(key=30/ }).click();
  await visit("structures", "def insert", -4);
  await expect(node.getByRole("button", { expanded: true })).toHaveCount(2);
  await visit("structures", "def insert", -3);
  await expect(node.getByRole("button", { expanded: true })).toHaveCount(2);
  await expect(node.getByRole("listitem").filter({ hasText: /^key/ })).toHaveText(["key30", "key20"]);
});

test("jumps to a variable's next and previous change", async ({ page, visit }) => {
  const replay = await visit("calls", "def insertion_sort");
  const previous = page.getByRole("button", { name: "Previous change of items" });
  await previous.focus();
  await expect(previous).toBeDisabled();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await expectStep(page, stepAt(replay, "items[j + 1] = items[j]"));
  await page.keyboard.press("Enter");
  await expectStep(page, stepAt(replay, "items[j + 1] = key"));
  await variable(page, "items").locator(".variable-name").hover();
  await previous.click();
  await expectStep(page, stepAt(replay, "items[j + 1] = items[j]"));
});

test("writes plain values as Python does, and never as markup", async ({ page, visit }) => {
  await visit("values", 'return "scalars"');
  await expect(page.locator("[data-variable] .value-text")).toHaveText([
    ...["None", "True", "1_180_591_620_717_411_303_424", "1e-07", "-0.0", "nan", "(1+2j)"],
    ...["2024-02-29", "Colour.RED", "1/3", "b'\\x00a'"],
    ...[`"<img src=x onerror=alert(1)> it's"`, "'two\\nlines'"],
  ]);
  await expect(page.locator(".variable-panel img")).toHaveCount(0);
});

test("opens containers and objects to their parts", async ({ page, visit }) => {
  await visit("values", 'return "containers"');
  await expect(cells(page, "words")).toHaveText(["'to'", "'be'", "'or not'"]);
  await expect(cells(page, "members")).toHaveText(["1", "2", "3"]);
  await expect(variable(page, "keyed").getByRole("listitem")).toHaveText([
    "1: 'int'",
    "'1': 'str'",
    "(0, 1): 'tuple'",
  ]);
  await expect(variable(page, "loop")).toContainText("cycle");

  await visit("values", 'return "objects"');
  await expect(variable(page, "point")).toContainText("Point(x=1, y=2)");
  await expect(variable(page, "stack")).toContainText("Stack · 2 items");
  await variable(page, "price").getByRole("button", { name: "$2.50" }).click();
  await expect(variable(page, "price").getByRole("listitem")).toHaveText("cents250");
});

test("a cut display says how much is missing", async ({ page, visit }) => {
  await visit("values", 'return "large"');
  await expect(variable(page, "million")).toContainText("999,801 of 1,000,001 items not recorded");
  await expect(variable(page, "million").locator('[data-index="1000000"]')).toHaveText("7");
  await expect(variable(page, "table")).toContainText("… 440 more");
  await variable(page, "table").getByRole("button", { name: "Show all" }).click();
  await expect(variable(page, "table")).toContainText("… 300 more");
  await variable(page, "text").getByRole("button", { expanded: false }).first().click();
  await expect(variable(page, "text")).toContainText("2,000 more characters not recorded");
});

test("draws arrays of any shape, tables and formulas", async ({ page, visit }) => {
  await visit("libraries", "image[14, 13] = 0");
  await expect(variable(page, "weights")).toContainText("ndarray · 3×4 · float64");
  await variable(page, "weights").getByRole("button", { name: "All digits" }).click();
  await expect(variable(page, "weights").getByRole("cell", { name: String(1 / 7 - 0.6) })).toBeVisible();
  await variable(page, "image").getByRole("button", { expanded: false }).click();
  await expect(variable(page, "image").locator("[data-mark]")).toHaveText("0.0000");
  await variable(page, "image").getByRole("button", { name: "Show all" }).click();
  await expect(variable(page, "image").locator("tbody td")).toHaveCount(784);
  await page.keyboard.press("ArrowRight");
  await variable(page, "data").getByRole("button", { expanded: false }).click();
  await expect(variable(page, "data").locator("tbody td").last()).toHaveText("3999.0");
  await expect(variable(page, "data").getByRole("rowheader").last()).toHaveText("199");
  await expect(variable(page, "data").getByTitle("1999.5", { exact: true })).toBeVisible();

  await visit("libraries", 'return "shapes"');
  await expect(variable(page, "point")).toContainText("2.5");
  await expect(variable(page, "hollow")).toContainText("0×3");
  await expect(variable(page, "cube").getByRole("table", { name: "[1, :, :]" })).toContainText("-1");
  await expect(cells(page, "names")).toHaveText(["'ab'", "'c'"]);
  await expect(variable(page, "waves").locator("tbody td").first()).toHaveText("1j");
  await expect(variable(page, "mixed").getByRole("listitem")).toHaveText(["0None", "1[1, 2]", "2{'a': 1}"]);

  await visit("libraries", 'return "frames"');
  await expect(variable(page, "people").getByRole("columnheader")).toHaveText(["name", "height", "age"]);
  await expect(variable(page, "people").getByRole("row").nth(2)).toHaveText("b'Bob'1.8242");
  await expect(variable(page, "tall").getByRole("rowheader").nth(5)).toHaveText("+90");
  await expect(variable(page, "formula").locator(".katex .mfrac")).toBeVisible();
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds no serious violation in the ${colorScheme} theme`, async ({ page, visit }) => {
    await page.emulateMedia({ colorScheme });
    const expectClean = async (): Promise<void> => {
      const { violations } = await new AxeBuilder({ page }).include(".variable-panel").analyze();
      expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
    };
    await visit("calls", '["layers"][1] = 16');
    await page.getByRole("button", { name: "Bars of queue" }).click();
    await page.getByRole("button", { name: "Heat map of board" }).click();
    await page.getByRole("button", { name: "Diagram of rows" }).click();
    await expect(page.locator(".diagram-box")).toHaveCount(2);
    await expectClean();
    await visit("libraries", "people.insert");
    await expectClean();
  });
}

test.describe("on a phone", () => {
  test.use(PHONE);

  test("nothing is wider than the screen, and the controls answer a tap", async ({ page, visit }) => {
    const replay = await visit("libraries", 'return "matrices"');
    await page.getByRole("button", { name: /^Variables/ }).tap();
    await expect(variable(page, "weights")).toBeAttached();
    const list = page.locator(".variable-list");
    expect(await list.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    await page.getByRole("button", { name: "Previous change of weights" }).tap();
    await expectStep(page, stepAt(replay, "weights[1, 2] = 2"));
    await expect(variable(page, "weights").locator("[data-mark]")).toBeInViewport();
  });
});
