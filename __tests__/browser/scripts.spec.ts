/** A folder of plain scripts: where one opens, what it is called, and how one is found among many. */
import type { Page } from "@playwright/test";
import { row } from "./course.js";
import { currentLine, expect, expectStep, open, PHONE, test } from "./fixtures.js";

const SETTINGS = '[lectrace]\nscripts = ["**/*.py", "*.ipynb"]\n';
const cell = { cell_type: "code", metadata: {}, outputs: [], execution_count: null, source: "print(6 * 7)" };
const COURSE = {
  "lectrace.toml": SETTINGS,
  "hello.py": 'print("Hello" * 2)\n',
  "defs.py": "import math\nTWO = 2\n\n\ndef double(n):\n    return TWO * n\n",
  "quiet.py": "def double(n):\n    return 2 * n\n\n\nx = abs(-2)\n",
  "fails.py": "def f():\n    return 1 / 0\n\n\nf()\n",
  "deep.py": `def a():
    b()
def b():
    c()
def c():
    grid = [[0] * 9 for _ in range(20)]
    words = {n: [n] for n in range(12)}
    return len(grid)
a()
`,
  "code.ipynb": JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata: {}, cells: [cell] }),
};
const MANY = {
  "lectrace.toml": SETTINGS,
  ...Object.fromEntries(
    Array.from({ length: 36 }, (_, at) => [
      `part_${at < 2 ? "a" : "b"}/file_${at + 10}.py`,
      `print(${at})\n`,
    ]),
  ),
  "part_a/one.py": 'from lectrace import text\ntext("# Loops")\n',
  "part_a/two.py": 'from lectrace import text\ntext("# Loops")\n',
};

const printed = (page: Page) => page.getByRole("group", { name: "Printed here" }).locator("samp");
const expectStart = (page: Page) => expect(currentLine(page)).toContainText("Nothing has run yet");

test("a script of one line opens before it has run, and every way back leads there", async ({
  page,
  publish,
}) => {
  await page.goto(`${publish(COURSE).url}#/?trace=hello`);
  await expectStart(page);
  await expect(page.locator(".printed")).toHaveClass(/withheld/);
  await expect(page.getByRole("log")).toHaveText("");
  await expect(page).toHaveURL(/step=0&part=0$/);
  const scrubber = page.getByRole("slider", { name: "Position in the lecture" });
  for (const back of [
    () => page.keyboard.press("ArrowLeft"),
    () => page.keyboard.press("Home"),
    () => page.keyboard.press("["),
    () => scrubber.fill("-1"),
  ]) {
    await page.getByRole("button", { name: "Next step" }).click();
    await expect(currentLine(page)).toContainText("HelloHello");
    await back();
    await expectStart(page);
  }
});

test("a link or an embed that names step 0 shows its result, and one that names none does not", async ({
  page,
  publish,
}) => {
  const site = publish(COURSE);
  for (const [fields, log] of [
    ["step=0", "HelloHello"],
    ["embed=1&to=0", ""],
    ["embed=1&from=0&to=0", "HelloHello"],
  ] as const) {
    await page.goto("about:blank");
    await page.goto(`${site.url}#/?trace=hello&${fields}`);
    await expectStep(page, 0);
    await expect(page.getByRole("log")).toHaveText(log);
  }
});

test("a notebook that begins with code opens before it, also for the presenter", async ({
  page,
  publish,
}) => {
  await page.goto(`${publish(COURSE).url}#/?trace=code`);
  await expectStart(page);
  const [presenter] = await Promise.all([page.waitForEvent("popup"), page.keyboard.press("p")]);
  await expect(presenter.getByRole("region", { name: "Now" })).toContainText("Nothing has run yet");
  await expect(presenter.getByRole("region", { name: "Next" })).toContainText("line 1 in notebook");
  await presenter.keyboard.press("ArrowRight");
  await expect(currentLine(page)).toHaveText("print(6 * 7)");
});

test("output that stands under its line leaves the console closed", async ({ page, publish }) => {
  await open(page, publish(COURSE), "hello");
  await expect(printed(page)).toHaveText("HelloHello");
  await expect(page.getByRole("button", { name: "Console" })).toHaveAttribute("aria-expanded", "false");
});

test("a file says that it has only definitions, unless it does something", async ({ page, publish }) => {
  await open(page, publish(COURSE), "defs");
  await expect(page.getByRole("main")).toContainText("only definitions");
  await open(page, publish(COURSE), "quiet", 1);
  await expect(page.getByRole("main")).not.toContainText("only definitions");
});

test("the top level has a readable name, and is not counted as a call", async ({ page, publish }) => {
  await open(page, publish(COURSE), "deep", 4, "&view=calls");
  await expect(page.getByRole("treeitem").first()).toHaveText("main program");
  await expect(page.getByText("1 call so far")).toBeVisible();
  await open(page, publish(COURSE), "fails");
  await page.keyboard.press("End");
  await expect(page.getByRole("alert")).toContainText('fails.py", line 5');
  await expect(page.locator("body")).not.toContainText("<module>");
});

test("four frames show whole above large variables", async ({ page, publish }) => {
  await page.setViewportSize({ width: 1280, height: 620 });
  await open(page, publish(COURSE), "deep", 11);
  await expect(row(page, 8)).toHaveAttribute("aria-current", "step");
  const frames = page.getByRole("listbox", { name: "Call stack" }).getByRole("option");
  await expect(frames).toHaveText([/^main program/, /^a/, /^b/, /^c/]);
  for (const frame of await frames.all()) await expect(frame).toBeInViewport({ ratio: 0.95 });
});

test("a long course is folded by folder, and a lecture is found by its name", async ({ page, publish }) => {
  await open(page, publish(MANY), "part_b/file_45");
  const list = page.getByRole("navigation", { name: "Lectures" });
  await expect(list.getByRole("link", { name: "file_45" })).toBeInViewport();
  await expect(list.getByText("file_10")).toBeHidden();
  await list.getByRole("searchbox").fill("loops");
  await expect(list.getByRole("link")).toHaveText(["Loops one", "Loops two"]);
  await page.keyboard.press("Enter");
  await expect(page).toHaveTitle(/^Loops \(part_a\/one\)/);

  await page.keyboard.type("/file_33");
  await expect(page.getByRole("dialog").getByRole("option")).toContainText(["part_b/file_33"]);
  await page.getByRole("combobox").fill("print(35)");
  await expect(page.getByRole("dialog").getByRole("option")).toContainText(["file_45 · line 1"]);
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("the contents open at the current lecture", async ({ page, publish }) => {
    await open(page, publish(MANY), "part_b/file_45");
    await page.getByRole("button", { name: "Contents" }).tap();
    await expect(page.getByRole("link", { name: "file_45" })).toBeInViewport();
  });
});
