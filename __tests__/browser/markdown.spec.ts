/** Where Markdown meets maths, and the viewer's addresses. */
import { row } from "./course.js";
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
  "html.py": String.raw`from lectrace import text
def main():
    text(r"<table><tr><th>$\pi r^2$</th><td>$5</td><td>6$</td></tr></table>")
    text(r"<div title='$a$'>Half is $\frac{1}{2} < 1$, <code>$b$</code> is code and \$c\$ is cash</div>")
    text(r"\begin{align} x &= 1 \\ y &= 2 \end{align}")
    text("- Fruit")
    text("  * apples")
    text("    1. russets")
    text("- Tags: <img>, <thing>, <script> and a <div>.")
    text("Never <b>closed")
`,
  "charts.py": `from lectrace import plot
def bars(**data):
    encoding = {"y": {"field": "fruit"}, "x": {"field": "score", "type": "quantitative"}}
    plot({"data": data, "mark": "bar", "encoding": encoding})
def main():
    bars(url="marks.csv")  # @stepover
    bars(url="http://127.0.0.1:9/marks.csv")  # @stepover
`,
  "marks.csv": Buffer.from("fruit;score\npêche;3,5\nmûre;4\n", "latin1"),
  "anchors.py": `from lectrace import text
def main():
    text("[Skip](#proof)")
    text("Filler", style={"height": "200vh"})
    text('<span id="proof">The proof</span>')
`,
};

test("a bar in a formula does not end a table's cell", async ({ page, publish }) => {
  await open(page, publish(COURSE), "dollars", 1);
  await expect(page.locator("table annotation")).toHaveText(["|x|", "P(a|b)"]);
  await expect(page.locator("tbody td")).toHaveText([/P/, "Bayes", "5$", "6$"]);
});

test("a dollar sign in brackets is a unit", async ({ page, publish }) => {
  await open(page, publish(COURSE), "dollars", 1);
  await expect(page.getByText("Cost ($) against price ($)")).toBeVisible();
});

test("a link to an anchor scrolls there and keeps the address", async ({ page, publish }) => {
  await open(page, publish(COURSE), "anchors", 0, "&animate=0");
  await expect(page.getByText("The proof")).not.toBeInViewport();
  await page.getByRole("link", { name: "Skip" }).click();
  await expect(page.getByText("The proof")).toBeInViewport();
  await expect(page).toHaveURL(/trace=anchors&step=0&animate=0$/);
});

test("maths is typeset inside HTML, but not in its attributes, code or prices", async ({ page, publish }) => {
  await open(page, publish(COURSE), "html", 7);
  await expect(page.locator("annotation")).toHaveText(["\\pi r^2", "\\frac{1}{2} < 1", /begin\{align/]);
  await expect(row(page, 3).locator("td")).toHaveText(["$5", "6$"]);
  await expect(page.getByTitle("$a$")).toContainText("$b$ is code and $c$ is cash");
});

test("bullets nest across calls, and a tag that is only mentioned stays text", async ({ page, publish }) => {
  await open(page, publish(COURSE), "html", 7);
  const left = async (line: number) => (await row(page, line).getByRole("listitem").boundingBox())!.x;
  expect(await left(7)).toBeGreaterThan((await left(6)) + 15);
  expect(await left(8)).toBeGreaterThan((await left(7)) + 15);
  expect(await left(9)).toBe(await left(6));
  await expect(row(page, 9)).toHaveText("Tags: <img>, <thing>, <script> and a <div>.");
  await expect(row(page, 10).locator("b")).toHaveText("closed");
});

test("a chart draws a CSV file of the course, and one that it fetches", async ({ page, publish }) => {
  const headers = { "Access-Control-Allow-Origin": "*" };
  await page.route("**/marks.csv", (route) =>
    route.fulfill({ headers, body: 'fruit,score\n"fig, dried",2' }),
  );
  await open(page, publish(COURSE), "charts", 1);
  await expect(row(page, 6).getByLabel("score: 3.5; fruit: pêche")).toBeVisible();
  await expect(row(page, 7).getByLabel("score: 2; fruit: fig, dried")).toBeVisible();
});
