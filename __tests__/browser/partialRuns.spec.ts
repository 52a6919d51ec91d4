/** Runs that wait for an answer, fail on purpose, or leave steps or cells out. */
import type { Page } from "@playwright/test";
import { row } from "./course.js";
import { button, PATIENTLY, source, whoseRun, write } from "./editingFixture.js";
import { currentLine, expect, open, test } from "./fixtures.js";

const ASK = `name = input("Name? ")
age = 0
while age <= 0:
    age = int(input("Age? "))
print(name, "is", age)
`;
const COURSE = {
  "lectrace.toml": `[lectrace]
scripts = ["*.py"]
max_steps = 60
editable = ["ask.py", "quiz.py"]
files."ask.py".input = ["Ada"]
files."oops.py".raises = true
`,
  "ask.py": ASK,
  "quiz.py": `import random
secret = random.randint(1, 10**9)
while input(f"Type {secret}: ") != str(secret):
    print("No")
print("Right")
`,
  "pause.py": 'input("Press Enter")\nprint("Bye")\n',
  "oops.py": "ages = [1]\nprint(ages[1])\n",
  "missing.py": "import nothing_here\n",
  "passes.py": "total = 0\nfor n in range(100):  # @passes 2\n    total += n\nprint(total)\n",
  "fib.py": "def fib(n):\n    return n if n < 2 else fib(n - 1) + fib(n - 2)\n\n\nprint(fib(12))\n",
};
const ARRAY = {
  "lectrace.toml": '[lectrace]\nscripts = ["*.py"]\n',
  "noise.py": `import numpy as np
grid = np.zeros((30, 30))  # @view grid heat
for i in range(1000):
    grid[:] = np.random.default_rng(i).permutation(np.linspace(-2, 7, 900)).reshape(30, 30)
print("done")
`,
};

const marks = (page: Page, id: string) => page.getByRole("link", { name: id }).getByRole("img");

test("a program that waits says so at its last step, and has not failed", async ({ page, publish }) => {
  await open(page, publish(COURSE), "pause");
  await expect(currentLine(page)).toContainText("waits here for an answer");
  await expect(row(page, 2)).toHaveClass(/ahead/);
  await expect(page.getByRole("textbox", { name: "Your answer" })).toHaveCount(0);
  await expect(marks(page, "pause")).toHaveCount(0);
});

test("a reader answers in place, after the lecture's answers and without their draft", async ({
  page,
  publish,
}) => {
  test.slow();
  await open(page, publish(COURSE), "ask", 0, "&edit=1");
  await write(page, 'print("a draft")');
  await button(page, "Close").click();
  await expect(source(page)).toBeHidden();
  await page.keyboard.press("End");
  const field = page.getByRole("textbox", { name: "Your answer" });
  await expect(field).toBeFocused();
  await page.keyboard.type("0\n");
  await expect(page.getByRole("log")).toHaveText("Name? Ada Age? 0 Age?", PATIENTLY);
  await expect(field).toHaveValue("");
  await page.keyboard.type("19\n");
  await expect(page.getByRole("log")).toHaveText("Name? Ada Age? 0 Age? 19 Ada is 19", PATIENTLY);
  await expect(whoseRun(page)).toContainText("Run with your answers");
  await expect(page.getByText("waits here")).toHaveCount(0);
});

test("a quiz keeps its random question, which stays beside the field", async ({ page, publish }) => {
  test.slow();
  await open(page, publish(COURSE), "quiz", 2);
  const secret = /Type (\d+)/.exec(await currentLine(page).innerText())![1]!;
  const field = page.getByRole("textbox", { name: "Your answer" });
  await field.fill("0");
  await field.press("Enter");
  await expect(currentLine(page).getByRole("note")).toContainText(`answer: Type ${secret}:`, PATIENTLY);
  await field.fill(secret);
  await field.press("Enter");
  await expect(row(page, 5)).toHaveClass(/current/, PATIENTLY);
});

test("an expected error is no failure, and a real one has no advice for the author", async ({
  page,
  publish,
}) => {
  await open(page, publish(COURSE), "oops", 1);
  await expect(currentLine(page).getByRole("note")).toContainText("Part of the lessonIndexError");
  await expect(page.locator('[role="alert"], .ticks .failed')).toHaveCount(0);
  await expect(marks(page, "oops")).toHaveCount(0);
  await open(page, publish(COURSE), "missing");
  await expect(page.getByRole("alert")).toContainText("nothing_here");
  await expect(marks(page, "missing")).toHaveCount(1);
  await expect(page.locator("body")).not.toContainText("requirements.txt");
});

test("a loop says what is left out once that has run, and always on paper", async ({ page, publish }) => {
  await open(page, publish(COURSE), "passes", 4);
  const remark = row(page, 2).getByRole("note");
  await expect(remark).toHaveCount(0);
  for (let presses = 0; presses < 2; presses++) {
    await page.keyboard.press("ArrowRight");
    await expect(remark).toContainText("shows only the first passes");
  }
  await page.keyboard.press("Home");
  await page.emulateMedia({ media: "print" });
  await expect(remark).toBeVisible();
});

test("calls that end in a gap have no result, and are not counted as all", async ({ page, publish }) => {
  await open(page, publish(COURSE), "fib", 2, "&view=calls");
  const outermost = page.getByRole("treeitem", { name: /^fib\(n=12\)/ });
  await expect(outermost).toHaveAccessibleName("fib(n=12), running");
  await page.keyboard.press("u");
  await expect(currentLine(page)).toContainText(/144.*the run is too long/s);
  await expect(outermost).toHaveAccessibleName("fib(n=12), end not recorded");
  await expect(page.getByText(/recorded calls in fib/)).toBeVisible();
});

test("an array without cells has its shape and range, and no heat map", async ({ page, publish }) => {
  await open(page, publish(ARRAY), "noise", 3);
  const grid = page.locator('[data-variable="grid"]');
  await expect(grid.getByRole("figure")).toBeVisible();
  await open(page, publish(ARRAY), "noise", 2001);
  await expect(grid).toContainText(/30×30.*2 to 7 · cells not recorded at this step/);
  await expect(grid.locator("figure, table")).toHaveCount(0);
  await page.keyboard.press("End");
  await expect(grid.getByRole("figure")).toBeVisible();
  await expect(grid, "getting its cells back is no change").not.toHaveAttribute("data-change");
});
