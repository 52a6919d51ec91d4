import fs from "node:fs";
import path from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import type { Locator, Page } from "@playwright/test";
import { ROOT } from "../support/python.js";
import { stepAt } from "../support/variables.js";
import { currentLine, expect, expectStep, open, PHONE } from "./fixtures.js";
import { choose, test, variable } from "./variablesFixture.js";

const tree = (page: Page) => page.getByRole("tree", { name: "Call tree" });
const call = (page: Page, name: string | RegExp) => tree(page).getByRole("treeitem", { name });
const memory = (page: Page) => page.getByRole("figure", { name: "Memory" });
const names = (items: Locator) => items.evaluateAll((all) => all.map((item) => item.ariaLabel));

test("the call tree grows in place, and a click goes to a call", async ({ page, visit }) => {
  const fetched: string[] = [];
  page.on("request", (request) =>
    fetched.push(...(request.url().match(/(CallTree|Memory)(?=-.*\.js)/g) ?? [])),
  );
  const replay = await visit("recursions", "return n", 1);
  expect(fetched).toEqual([]);
  await choose(page, "Calls");
  await expect(page).toHaveURL(/view=calls/);
  await expect
    .poll(() => names(call(page, /./)))
    .toEqual([
      "main(), waiting",
      ...[5, 4, 3, 2].map((n) => `fib(n=${n}), waiting`),
      "fib(n=1), returned 1",
      "fib(n=0), returned 0",
    ]);
  expect(fetched).toEqual(["CallTree"]);
  const place = await call(page, "fib(n=0)").boundingBox();

  await visit("recursions", "return fib(n - 1)", 13);
  await expect(call(page, "fib(n=2), returned 1, repeated")).toContainText("×2");
  await expect(tree(page).locator("[aria-current]")).toHaveAccessibleName("fib(n=5), running");
  await expect(page.getByRole("list", { name: "Calls on this line" })).toHaveText("fib(n=4) returned 3");
  expect(await call(page, "fib(n=0)").first().boundingBox()).toEqual(place);

  await call(page, "fib(n=3)").click();
  await expectStep(page, stepAt(replay, "def fib", 2));
  await page.keyboard.press("ArrowRight");
  await expectStep(page, stepAt(replay, "def fib", 2) + 1);
});

test("the call tree shows yields and exceptions, and works by keyboard", async ({ page, visit }) => {
  const replay = await visit("recursions", "def recover", 0, "calls");
  await expect(call(page, "permutations(letters='bc')")).toHaveAccessibleName(/yielded 'bc', 'cb'/);
  await expect(call(page, "factorial(n=1)")).toContainText("raises ValueError");
  await expect(call(page, "recover()")).toBeInViewport();
  await tree(page).focus();
  for (const key of ["Home", "ArrowDown", "ArrowLeft"]) await page.keyboard.press(key);
  await expect(call(page, "fib(")).toHaveCount(1);
  await expect(call(page, "fib(")).toBeInViewport();
  for (const key of ["ArrowRight", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await expectStep(page, stepAt(replay, "def fib", 1));
});

test("a call tree 1,000 deep draws only what is near", async ({ page, visit }) => {
  await visit("calls", 'return "bottom"', 0, "calls");
  await expect(call(page, "descend(n=0)")).toBeInViewport();
  expect(await call(page, /./).count()).toBeLessThan(150);
  await tree(page).evaluate((pane) => (pane.scrollTop = 0));
  await expect(call(page, "main()")).toBeInViewport();
});

test("the memory diagram shows what is shared, in arrows and in words", async ({ page, visit }) => {
  await visit("sharing", "items.append(x)", 0, "memory");
  await expect(memory(page).getByRole("listitem")).toHaveText([
    "Frame main: a refers to list 1; b refers to list 1; c refers to list 2; grid refers to list 3.",
    "Frame extend: items refers to list 1; x = 5.",
    /^list 1, shared by a in main and b in main and items in extend: .*3 = 4; 4 = 5 \(new\)\.$/,
    "list 2: 0 = 1; 1 = 2; 2 = 3.",
    "list 3: 0 refers to list 4; 1 refers to list 4; 2 refers to list 4.",
    /^list 4, shared by .*: 0 = 9; 1 = 0; 2 = 0\.$/,
  ]);
  await expect(memory(page).locator(".diagram-arrow")).toHaveCount(8);
  await expect(memory(page).locator("[data-mark] > .diagram-value")).toHaveText("5");
  await memory(page).getByRole("group").focus();
  for (let press = 0; press < 3; press++) await page.keyboard.press("ArrowDown");
  await expect(memory(page).locator("[aria-live]")).toContainText("list 1, shared");
  await expect(memory(page).locator(".diagram-arrow:not([data-faint])")).toHaveCount(3);
});

test("@view opens pictures, and the reader's own choice goes into the address", async ({ page, visit }) => {
  await visit("chosen", 'return "arrays"');
  await expect(tree(page)).toHaveCount(0);
  await visit("chosen", "def countdown", 1);
  await expect(call(page, "countdown(n=1)")).toBeVisible();
  await choose(page, "Calls");
  await page.reload();
  await expect(page.getByRole("listbox", { name: "Call stack" })).toBeVisible();

  // Closing one picture does not keep the next from the class.
  await visit("chosen", "bucket.append", 1);
  await expect(memory(page)).toContainText(
    /list 2, shared by first in main and bucket in add and bucket in defaults 1/,
  );
  await expect(page).not.toHaveURL(/view=/);

  await visit("chosen", "remember(7)");
  await expect(page.getByRole("img", { name: "Bars of heights: 3, 1, 2" })).toBeVisible();
  await expect(memory(page)).toHaveCount(0);
  await choose(page, "Bars of heights");
  await expect(page).toHaveURL(/view=heights:plain/);
  await choose(page, "Bars of heights");
  await expect(page).not.toHaveURL(/view=/);
  await visit("chosen", "remember(7)", 0, "nonsense,x:y,,memory");
  await expect(memory(page)).toBeVisible();
});

test("an enlarged picture shares the screen with the code", async ({ page, visit }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await visit("recursions", "return fib(n - 1)", 13, "calls");
  const before = (await call(page, "fib(n=5)").boundingBox())!;
  await choose(page, "Enlarge");
  await expect(page).toHaveURL(/view=calls,large/);
  await expect
    .poll(async () => (await call(page, "fib(n=5)").boundingBox())!.height)
    .toBeGreaterThan(before.height * 1.15);
  await expect(currentLine(page)).toBeInViewport({ ratio: 0.95 });
});

test("both pictures work on a site of version 1", async ({ page, publish }) => {
  const site = publish({ "old.py": "import lectrace\ndef main():\n    pass\n" });
  fs.cpSync(path.join(ROOT, "__tests__/fixtures/site-v1"), path.join(site.course, "_site"), {
    recursive: true,
  });
  await open(page, site, "flow", 10, "&view=calls");
  await expect(call(page, "add(amount=2)")).toBeVisible();
  await choose(page, "Memory");
  await expect(memory(page)).toContainText("Frame add: amount = 2; total = 2");
});

test("an image is drawn from its thumbnail, or from its cells", async ({ page, visit }) => {
  await visit("chosen", 'return "arrays"', 0, "batch:image,digit:image");
  const pixel = (name: string, x: number) =>
    page
      .getByRole("img", { name })
      .evaluate(
        (canvas: HTMLCanvasElement, x) => [...canvas.getContext("2d")!.getImageData(x, 0, 1, 1).data],
        x,
      );
  expect(await pixel("Image of batch[0], 224 by 224", 9)).toEqual([255, 0, 0, 255]);
  expect(await pixel("Image of batch[1]", 9)).toEqual([0, 0, 0, 255]);
  expect([await pixel("Image of digit", 0), await pixel("Image of digit", 1)]).toEqual([
    [255, 255, 255, 255],
    [0, 0, 0, 255],
  ]);
  expect(await pixel("300 by 200", 9)).toEqual([0, 0, 255, 255]);
  await expect(variable(page, "batch")).toContainText("first 4 of 8 images");
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds no serious violation in the pictures in the ${colorScheme} theme`, async ({
    page,
    visit,
  }) => {
    await page.emulateMedia({ colorScheme });
    for (const [id, code, nth, view, part] of [
      ["recursions", "return fib(n - 1)", 13, "calls", ".call-box"],
      ["sharing", "items = []", 0, "memory", ".memory"],
      ["grids", "dist[nr][nc] =", 4, "stack", "[data-read]"],
    ] as const) {
      await visit(id, code, nth, view);
      await page.locator(part).first().waitFor();
      const { violations } = await new AxeBuilder({ page }).include(".variable-panel").analyze();
      expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
    }
  });
}

test.describe("on a phone", () => {
  test.use(PHONE);

  test("a picture opens the sheet, fits the screen and answers a tap", async ({ page, visit }) => {
    const replay = await visit("recursions", "return fib(n - 1)", 13, "calls");
    expect(await tree(page).evaluate((pane) => pane.scrollWidth - pane.clientWidth)).toBe(0);
    await call(page, "fib(n=4)").tap();
    await expectStep(page, stepAt(replay, "def fib", 1));
    await visit("chosen", "bucket.append", 1);
    await expect(memory(page).locator(".diagram-box > [data-mark]").first()).toBeInViewport({ ratio: 1 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("the closed bar shows what has just changed", async ({ page, visit }) => {
    await visit("grids", "dist[nr][nc] =", 0);
    await expect(page.locator(".sheet-bar b")).toHaveText("dist[0][1] = 1");
  });
});

test("a diagram shares the panel with the call tree, and gives way when it is empty", async ({
  page,
  publish,
}) => {
  const site = publish({
    "tree.py": `import lectrace
class Node:
    def __init__(self, left):  # @stepover
        self.left, self.right = left, None
def main():
    grow()
    count(0)
def grow():
    root = Node(Node(Node(Node(None))))  # @view root diagram
    count(0)  # @view calls
def count(n):
    return n
`,
  });
  const diagram = page.getByRole("region", { name: "Diagram" });
  const height = async (part: Locator) => (await part.boundingBox())!.height;
  await page.setViewportSize({ width: 1280, height: 720 });
  await open(page, site, "tree");
  await page.getByRole("button", { name: "Go to line 12" }).click();
  await expect(diagram.getByRole("img", { name: /4 objects/ })).toBeVisible();
  await expect(tree(page).locator("[aria-current]")).toBeInViewport();
  expect(await height(page.locator(".picture"))).toBeGreaterThan(await height(diagram));

  await page.keyboard.press("End");
  await expect(diagram).toHaveCount(0);
  await expect(call(page, /^grow/)).toBeInViewport();
});
