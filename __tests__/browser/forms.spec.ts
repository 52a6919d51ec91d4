/** Scripts, notebooks, and lectures in several files. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import { lectrace } from "../support/python.js";
import { CLASSROOM, row } from "./course.js";
import { currentLine, expect, expectStep, open, test } from "./fixtures.js";

test("a script shows typed answers as a terminal does, and an error that is meant under its code", async ({
  page,
  publish,
}) => {
  await open(page, publish(CLASSROOM), "script", 8);
  await expect(page.getByRole("log")).toHaveJSProperty("textContent", "1024\nTown? New Town\nNEW TOWN\n");
  await expect(page.getByRole("log").locator(".typed")).toHaveText("New Town");
  await expect(row(page, 10)).toContainText(
    /^\[1, 2\]\[2\]IndexError: list index out of range.*script.py", line 10/s,
  );
  await expect(page.getByRole("alert")).toHaveCount(0);
  await expect(currentLine(page)).toHaveText("done = True");
});

test("a cell's output grows under the cell that runs, in the order produced", async ({ page, publish }) => {
  await open(page, publish(CLASSROOM), "marks", 7);
  const cells = page.locator(".code-cell");
  await expect(cells.nth(0).locator(".cell-outputs")).toHaveCount(0);
  await expect(cells.nth(1).locator(".cell-outputs")).toHaveText("pupil 0 70", { useInnerText: true });
  await expect(currentLine(page).getByRole("button")).toHaveAccessibleName("Go to line 3");
  const [first, second] = [(await cells.nth(0).boundingBox())!, (await cells.nth(1).boundingBox())!];
  expect(second.y - first.y - first.height).toBeGreaterThan(6);

  await page.keyboard.press("End");
  await expect(cells.nth(1).locator(".cell-outputs")).toHaveText("pupil 0 70 pupil 1 71 'all done'", {
    useInnerText: true,
  });
  await expect(cells.last().locator(".cell-outputs")).toContainText("IndexError");
  await expect(page.getByRole("main").getByRole("cell")).toHaveText(["Ada", "71.50", "Bo", "9.25"]);
  await expect(page.getByRole("main").getByRole("cell", { name: "9.25" })).toHaveCSS("text-align", "right");
  await expect(page.locator(".html b")).toHaveText("Bold");
  await expect(page.getByRole("main").locator("script, style, [onclick]")).toHaveCount(0);

  await page.keyboard.type("/all done");
  await expect(page.getByRole("dialog").getByRole("option").first()).toContainText("cell 3, line 4");
});

test("a notebook's pictures and links work, also in an export", async ({ page, publish }) => {
  const site = publish(CLASSROOM);
  const file = path.join(site.course, "one.html");
  expect(lectrace(site.course, "export", "--from-site", "_site", "-o", file).status).toBe(0);
  for (const url of [site.url, pathToFileURL(file).href]) {
    await page.goto(`${url}#/?trace=marks`);
    await expect(page.getByAltText("A square")).toHaveJSProperty("naturalWidth", 40);
    await expect(page.getByText("a draft")).not.toHaveAttribute("href");
    await page.getByRole("link", { name: "the errors" }).click();
    await expect(currentLine(page)).toContainText("Going wrong");
    await page.goBack();
    await page.getByRole("link", { name: "the quiz" }).click();
    await expect(currentLine(page)).toHaveText("Quiz");
  }
});

test("a notebook that fails names the cell, and its prose under a picture is still Markdown", async ({
  page,
  publish,
}) => {
  await open(page, publish(CLASSROOM), "unfinished", 2);
  await expect(currentLine(page).getByRole("alert")).toContainText("unfinished.ipynb, cell 2, line 2");
  await expect(page.getByRole("emphasis")).toHaveText("Beside");
});

test("the page shows the file that the step is in, with ways back", async ({ page, publish }) => {
  await open(page, publish(CLASSROOM), "stacks", 3);
  const files = page.getByRole("navigation", { name: "Files" });
  await expect(page.getByText("class Stack:")).toBeHidden();
  await page.keyboard.press("ArrowRight");
  await expect(files.locator('[aria-current="true"]')).toHaveText("_stack.py");
  await expect(currentLine(page).getByRole("button")).toHaveAccessibleName("Go to line 7");
  await expect(page.getByRole("heading", { name: "Stacks" })).toBeHidden();

  await files.getByRole("button", { name: "stacks.py" }).click();
  await expect(page.locator(".row.marked")).toHaveText("size = stack.push(4)");
  await expectStep(page, 4);
  await files.getByRole("button", { name: "Back to the lecture" }).click();
  await expectStep(page, 7);
  await expect(currentLine(page)).toBeVisible();
});

test("links and search lead into a module that the lecture steps into", async ({ page, publish }) => {
  await open(page, publish(CLASSROOM), "stacks", 1);
  await page.getByRole("link", { name: "peek" }).click();
  await expect(page.locator(".row.marked")).toHaveText("def peek(self):");
  await expect(page.locator(".row.marked")).toBeInViewport();
  await page.keyboard.type("/9\n");
  await expect(currentLine(page)).toHaveText("return len(self.items)");
  await page.keyboard.press("Home");
  await page.keyboard.type("/items.append");
  await page.getByRole("option", { name: "_stack.py, line 8" }).click();
  await expect(currentLine(page)).toHaveText("self.items.append(item)");
});
