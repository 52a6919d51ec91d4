/** Lectures that fail early, or have no steps at all. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import { lectrace } from "../support/python.js";
import { row } from "./course.js";
import { expect, open, test } from "./fixtures.js";
import { code, notebook, prose } from "../support/notebooks.js";

const COURSE = {
  "lectrace.toml": '[lectrace]\nscripts = ["*.py", "*.ipynb"]\n',
  "typo.py": `${"x = 1\n".repeat(80)}if 2 > 1\n    print("yes")\n`,
  "commented.py": '# print("uncomment me")\n',
  "empty.py": "",
  "damaged.ipynb": "{",
  "stops.ipynb": notebook(
    code("1 / 0"),
    prose("## Later\n\nStill *prose*.\n\n![A tree](tree.png) <img src='b.png'>"),
    code("x = 1"),
  ),
  "setup.ipynb": notebook(code("\n\nimport missing", "remove-cell"), prose("Still *prose*.")),
};

test("a syntax error shows at its line: on the page, in an embed, in an export and on paper", async ({
  page,
  publish,
}) => {
  const site = publish(COURSE);
  const file = path.join(site.course, "one.html");
  lectrace(site.course, "export", "--from-site", "_site", "-o", file);
  const report = row(page, 81).getByRole("alert");
  for (const url of [site.url, pathToFileURL(file).href]) {
    for (const more of ["&embed=1&from=3&to=9", "&raw=1&step=5&part=1", ""]) {
      await page.goto("about:blank");
      await page.goto(`${url}#/?trace=typo${more}`);
      await expect(report).toContainText("SyntaxError: expected ':'");
      await expect(report).toBeInViewport();
    }
  }
  await page.emulateMedia({ media: "print" });
  await expect(report).toBeVisible();
  await open(page, site, "typo", 0, "&presenter=1");
  await page.emulateMedia({ media: "screen" });
  await expect(page.getByRole("alert")).toContainText("typo.py:81");
});

test("with no steps, the page says why, and keys, search and sharing still work", async ({
  page,
  publish,
}) => {
  const errors: Error[] = [];
  page.on("pageerror", (error) => errors.push(error));
  const reasons = {
    commented: "no steps",
    empty: "no steps",
    damaged: "not valid JSON",
    typo: "SyntaxError",
  };
  for (const [id, reason] of Object.entries(reasons)) {
    await open(page, publish(COURSE), id);
    for (const key of ["ArrowRight", "End", "]", "u", "a", "a", "e", "e", "r", "r", "o"])
      await page.keyboard.press(key);
    await expect(page.getByRole("main")).toContainText(reason);
  }
  await row(page, 82).getByRole("button").click();
  await expect(page.locator(".row.marked")).toHaveText('print("yes")');
  await page.keyboard.type("/uncomment");
  await page.getByRole("option").click();
  await expect(page.locator(".row.marked")).toHaveText('# print("uncomment me")');
  await page.getByRole("button", { name: "More" }).click();
  await page.getByRole("button", { name: "Share" }).click();
  await expect(page.getByLabel("Link to this step")).toHaveValue(/trace=commented/);
  expect(errors).toEqual([]);
});

test("Markdown after a failing cell is still prose", async ({ page, publish }) => {
  await open(page, publish(COURSE), "stops");
  await expect(page.getByRole("heading", { name: "Later" })).toBeVisible();
  await expect(page.getByRole("emphasis")).toHaveText(["prose", "(Picture: A tree)", "(Picture)"]);
  await open(page, publish(COURSE), "setup");
  await expect(page.getByRole("alert")).toContainText(/ModuleNotFoundError.*cell 1, line 3/s);
  await expect(page.getByRole("emphasis")).toHaveText("prose");
});
