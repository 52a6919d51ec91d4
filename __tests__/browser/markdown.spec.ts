/** Where Markdown meets maths, and the viewer's addresses. */
import { expect, open, test } from "./fixtures.js";

const COURSE = {
  "dollars.py": `from lectrace import text
def main():
    text("""
    | $|x|$ | Rule |
    |---|---|
    | $P(a|b)$ | Bayes |
    |5$|6$|
    """)
    text("Cost ($) against price ($)")
`,
  "anchors.py": `from lectrace import text
def main():
    text("[Skip](#proof)")
    text("Filler", style={"height": "200vh"})
    text('<span id="proof">The proof</span>')
`,
};

test("a bar in a formula does not end a table's cell", async ({ page, publish }) => {
  await open(page, publish(COURSE), "dollars");
  await expect(page.locator("table annotation")).toHaveText(["|x|", "P(a|b)"]);
  await expect(page.locator("tbody td")).toHaveText([/P/, "Bayes", "5$", "6$"]);
});

test("a dollar sign in brackets is a unit", async ({ page, publish }) => {
  await open(page, publish(COURSE), "dollars");
  await expect(page.getByText("Cost ($) against price ($)")).toBeVisible();
});

test("a link to an anchor scrolls there and keeps the address", async ({ page, publish }) => {
  await open(page, publish(COURSE), "anchors");
  await expect(page.getByText("The proof")).not.toBeInViewport();
  await page.getByRole("link", { name: "Skip" }).click();
  await expect(page.getByText("The proof")).toBeInViewport();
  await expect(page).toHaveURL(/trace=anchors&step=0$/);
});
