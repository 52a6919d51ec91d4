import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { PYTHON, PYTHON_ENV } from "../support/python.js";
import { stepsAt } from "../support/variables.js";
import { expect, expectStep, open } from "./fixtures.js";
import { test, variable } from "./variablesFixture.js";

test.use({ viewport: { width: 1024, height: 768 } });

test("floats are rounded, say so, show every change, and give all digits on a click", async ({
  page,
  visit,
}) => {
  await visit("chosen", "share = 2 / 7");
  await expect(variable(page, "share")).toHaveText("share≈0.2857");
  await page.keyboard.press("ArrowRight");
  await expect(variable(page, "share")).toHaveText("share≈0.2857144was ≈0.2857143");
  await page.keyboard.press("ArrowRight");
  await variable(page, "share").getByRole("button", { name: "≈0.2857" }).click();
  await expect(variable(page, "share")).toHaveText(`share${2 / 7 + 1e-7}`);
  await expect(variable(page, "roots").getByRole("listitem")).toHaveText(["≈1.4142", "2.0"]);
  await variable(page, "roots").getByRole("button", { name: "All digits" }).click();
  await expect(variable(page, "roots").getByRole("listitem")).toHaveText([String(Math.SQRT2), "2.0"]);
});

test("a course sets its digits, and only its author is told how to mark a variable", async ({
  page,
  publish,
}) => {
  const site = publish({
    "lectrace.toml": "[lectrace]\ndigits = 2\n",
    "a.py": "import lectrace\ndef main():\n    x = 1\n    third()\ndef third():\n    return 1 / 3\n",
  });
  await open(page, site, "a", 3);
  await expect(page.locator(".variable-exit")).toHaveText("returns≈0.33");
  await open(page, site, "a", 0);
  await expect(page.locator(".variable-list")).toHaveText("Nothing to show at this step.");

  fs.rmSync(path.join(site.course, "_site"), { recursive: true });
  const words = ["-P", "-m", "lectrace", "serve", "--no-open", "--port", "0"];
  const server = spawn(PYTHON, words, { cwd: site.course, env: { ...PYTHON_ENV, NO_COLOR: "1" } });
  try {
    let said = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (said += text));
    await expect.poll(() => said).toMatch(/http:\S+/);
    await page.goto(`${/http:\S+/.exec(said)![0]}#/?trace=a&step=0`);
    await expect(page.locator(".variable-list").getByRole("note")).toContainText("# @inspect total");
  } finally {
    server.kill("SIGINT");
    await once(server, "exit");
  }
});

test("a wide matrix shows its last column, and cuts none", async ({ page, visit }) => {
  await visit("chosen", 'return "numbers"');
  const shares = variable(page, "shares");
  const overflow = () =>
    shares
      .locator("tbody td")
      .evaluateAll(
        (cells) =>
          cells.filter(
            (cell) => cell.getBoundingClientRect().right > innerWidth || cell.scrollWidth > cell.clientWidth,
          ).length,
      );
  await expect(shares.locator("tbody td").last()).toHaveText("0.9167");
  expect(await overflow()).toBe(0);
  await shares.getByRole("button", { name: "Show all" }).click();
  await expect(shares.locator("tbody td")).toHaveCount(54);
  expect(await overflow()).toBe(0);
});

test("a large array takes two lines, which follow it, and its shape one", async ({ page, visit }) => {
  await visit("chosen", "batch[0, 0] = 1");
  await expect(variable(page, "batch")).toHaveText(/8×3×224×224float64 · 0 to 1 · mean 0.0417$/);
  await page.keyboard.press("ArrowRight");
  await expect(variable(page, "batch")).toContainText("-3 to 1");
  await expect(variable(page, "shape")).toHaveText("shape(8, 3, 224, 224)");
  const heights = [
    (await variable(page, "batch").boundingBox())!.height,
    (await variable(page, "shape").boundingBox())!.height,
  ];
  expect([heights[0]! < 55, heights[1]! < 32]).toEqual([true, true]);
});

test("a maze stays where it is, with every scalar in view, while it is searched", async ({ page, visit }) => {
  const replay = await visit("grids", "queue = deque");
  const [first, last] = [stepsAt(replay, "queue = deque")[0]!, stepsAt(replay, "queue.append")[2]!];
  const place = await variable(page, "dist").locator("table").boundingBox();
  for (let step = first + 1; step <= last; step++) {
    await page.keyboard.press("ArrowRight");
    await expectStep(page, step);
    expect(await variable(page, "dist").locator("table").boundingBox()).toEqual(place);
  }
  for (const name of ["r", "dc", "nr", "grid", "dist", "queue"])
    await expect(variable(page, name)).toBeInViewport({ ratio: 0.98 });
  await expect(variable(page, "queue").getByRole("listitem")).toHaveText(["(1, 0)", "(0, 2)"]);
  await expect(variable(page, "grid").getByRole("row").nth(1)).toHaveText("0S..#.");
  await expect(variable(page, "grid").locator('[data-fill="wall"]')).toHaveCount(5);
});

test("a table marks its cursors and the cells that the line read, and so do strings", async ({
  page,
  visit,
}) => {
  await visit("grids", "elif s[i - 1]", 8);
  await expect(variable(page, "s").locator("[data-read]")).toHaveText("i");
  await expect(variable(page, "t").locator('[data-cursor="j"]')).toHaveText("t");
  await visit("grids", "1 + min(", 7);
  const dp = variable(page, "dp");
  await expect(dp.locator("tbody td")).toHaveCount(56);
  await expect(dp.locator("[data-read]")).toHaveText(["1", "1", "2"]);
  await expect(dp.locator("[data-pointed]")).toHaveAttribute("title", "2, was None");
  await expect(dp.locator("[data-cursor]")).toHaveText(["1", "2"]);

  await visit("grids", "d[i][j] = min", 0, "d:heat");
  await expect(
    page.getByRole("img", { name: "from 0 to 5. Row by row: 0, 3, 5; empty, 0, 2; 5, ∞, 0" }).locator("text"),
  ).toHaveText([..."035", "", ..."025∞0"]);
  await visit("grids", "self.taken[row][column] =");
  await expect(variable(page, "self")).toContainText("taken");
  await expect(variable(page, "self").locator("td[data-pointed]")).toHaveText("✓");
});

test("globals stand apart, a subclass shows its items and attributes, and a repr that was not run says so", async ({
  page,
  visit,
}) => {
  await visit("chosen", "memo[n] =");
  await expect(
    page.getByRole("list", { name: "Globals" }).locator("[data-variable=memo] [data-mark]"),
  ).toHaveText("7: 49");
  await visit("chosen", 'return "kinds"');
  await expect(variable(page, "stack").getByRole("listitem")).toHaveText(["4", "5", "capacity3"]);
  await expect(variable(page, "counter")).toContainText(/Counter\(reads=0\).*__repr__/);
});

test("a half-width variable has room for its old value, and only the lecture's own file leads onward", async ({
  page,
  publish,
}) => {
  const site = publish({
    "a.py": `import lectrace
from _marks import bonus  # @stepin
def main():  # @inspect
    scores, best, i = [85, 93], 85, 1
    best = scores[i]
    bonus()
`,
    "_marks.py": "def bonus():\n    return 1\n",
    "b.py": "import lectrace\ndef main():\n    pass\n",
  });
  await page.setViewportSize({ width: 1000, height: 520 });
  await open(page, site, "a", 1);
  const past = variable(page, "best").getByText("was 85");
  await expect(past).toBeVisible();
  await page.evaluate(() => document.fonts.ready);
  expect(await past.evaluate((text) => text.scrollWidth - text.clientWidth)).toBe(0);

  const onward = page.getByRole("link", { name: "Next lecture" });
  await expect(onward).toBeVisible();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expect(page.getByText("def bonus():")).toBeVisible();
  await expect(onward).toBeHidden();
});
