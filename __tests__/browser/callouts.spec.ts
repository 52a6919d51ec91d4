/** MyST's admonitions and Jupyter's alert boxes. */
import { notebook, prose } from "../support/notebooks.js";
import { expect, open, test } from "./fixtures.js";

const COURSE = {
  "lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]\n',
  "myst.ipynb": notebook(
    prose("Before\n:::{warning} Mind\nthe **gap**\n:::\nAfter"),
    prose(
      "````{admonition} Try *this*\n:class: tip\n```python\nx = 1\n```\n```{danger}\nInner\n```\nOuter\n````",
    ),
    prose("```{admonition} Answer\n---\nclass: dropdown\n---\nForty-two\n```"),
    prose("```{figure} a.png\n```\n\n````\n```{note}\nQuoted\n```\n````"),
  ),
  "alerts.ipynb": notebook(
    prose(
      '<div class="alert alert-block alert-success" onclick="alert(1)">\n    <b>Tip:</b> a `<div>` is *plain*\n\n    - one\n    <div>Inner</div>\n</div>\nAfter',
    ),
  ),
};

test("an admonition has a title and Markdown, and may hold another", async ({ page, publish }) => {
  await open(page, publish(COURSE), "myst", 3);
  const notes = page.getByRole("note");
  await expect(notes).toHaveText([
    /^WarningMind\sthe gap\s*$/,
    /^Try thisx = 1.*Outer\s*$/s,
    /^DangerInner\s*$/,
  ]);
  await expect(notes.first().locator("strong")).toHaveText("gap");
  await expect(notes.nth(1)).toHaveAttribute("data-callout", "tip");
  await expect(notes.nth(1).getByRole("note")).toHaveAttribute("data-callout", "danger");
});

test("a dropdown keeps its text until it is opened", async ({ page, publish }) => {
  await open(page, publish(COURSE), "myst", 3);
  await expect(page.getByText("Forty-two")).toBeHidden();
  await page.getByText("Answer").click();
  await expect(page.getByText("Forty-two")).toBeVisible();
});

test("an admonition that is quoted in a code block stays code", async ({ page, publish }) => {
  await open(page, publish(COURSE), "myst", 3);
  await expect(page.locator("pre").last()).toHaveText("```{note}\nQuoted\n```");
});

test("an alert box holds indented Markdown, up to its own closing tag", async ({ page, publish }) => {
  await open(page, publish(COURSE), "alerts");
  const box = page.getByRole("note");
  await expect(box).toHaveText("Tip: a <div> is plain one Inner");
  await expect(box.getByRole("listitem")).toHaveText("one");
  await expect(box).toHaveAttribute("data-callout", "success");
  await expect(box).not.toHaveAttribute("onclick");
});
