import fs from "node:fs";
import path from "node:path";
import { readIndex } from "../../src/trace/read.js";
import { lectrace, ROOT } from "../support/python.js";
import { PAGE, pageDrawn, row, STEPPING, test } from "./course.js";
import { currentLine, expect, expectStep, open } from "./fixtures.js";

const A_TRACE = /traces\/(?!index)[^/]+\.json$/;

test("bad maths, bad charts and a missing image show their errors in place", async ({ page, site }) => {
  await open(page, site, "trouble/faults");
  await expect(row(page, 10)).toContainText(/Before.*Undefined control sequence: \\nonsense.*after/);
  await expect(row(page, 11)).toContainText("This chart could not be shown");
  await expect(row(page, 12)).toContainText("missing.csv");
  await expect(row(page, 13)).toContainText("The image “Gone” could not be shown");
  await expect(row(page, 14)).toHaveText("Still here.");
});

test("an error shows at its step, with its traceback", async ({ page, site }) => {
  await open(page, site, "trouble/faults");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await page.keyboard.press("End");
  const report = currentLine(page).getByRole("alert");
  await expect(report).toContainText(
    /ZeroDivisionError: division by zero.*trouble\/faults.py:5.*return a \/ b/s,
  );
  await expect(report).toBeInViewport();
});

test("a lecture that does not parse shows its source, and the error at its line", async ({ page, site }) => {
  await open(page, site, "trouble/unparsable");
  await expect(row(page, 4).getByRole("alert")).toContainText(/SyntaxError.*unparsable.py:4/s);
  await expect(row(page, 4).locator("code")).toHaveText("def main(:");
});

const SPOILED: [string, (text: string) => { status?: number; body?: string }, RegExp][] = [
  ["missing", () => ({ status: 404 }), /could not be loaded.*404/],
  ["cut off", (text) => ({ body: text.slice(0, 200) }), /could not be loaded/],
  [
    "newer",
    (text) => ({ body: JSON.stringify({ ...JSON.parse(text), version: 99 }) }),
    /needs a newer viewer.*99/,
  ],
];

for (const [name, spoil, message] of SPOILED) {
  test(`a trace that is ${name} gets a message, and other lectures still open`, async ({ page, site }) => {
    await page.route(A_TRACE, async (route) => route.fulfill(spoil(await (await route.fetch()).text())));
    await page.goto(site.url);
    await expect(page.getByRole("main")).toContainText(message);
    await page.unroute(A_TRACE);
    await page.getByRole("link", { name: "A page" }).click();
    await expectStep(page, 0);
  });
}

test("an unknown lecture, a missing index and a missing script each get a message", async ({
  page,
  site,
}) => {
  await page.goto(`${site.url}#/?trace=<b>nowhere`);
  await expect(page.getByRole("heading")).toHaveText("There is no lecture “<b>nowhere”");
  await page.route(/assets\/vega/, (route) => route.abort());
  await open(page, site, PAGE);
  await expect(row(page, 44)).toContainText("Reload the page");
  await page.route(/index\.json/, (route) => route.abort());
  await page.reload();
  await expect(page.getByRole("main")).toContainText("This course could not be loaded");
});

test("nothing in a lecture runs script or covers the controls", async ({ page, site }) => {
  await open(page, site, "trouble/markup", 0, "&animate=0");
  await page.locator(".chart .mark-symbol path").click();
  await page.getByText("A Markdown link").click();
  await page.getByText("A citation").click();
  await expect(page.getByText("Kept")).toBeVisible();
  await expect(
    page.locator("main").locator("script, iframe, style, [onerror], [href^=javascript]"),
  ).toHaveCount(0);
  await expect(page.getByText("Inline cover")).toHaveCSS("position", "static");
  await expect(page.locator("p", { hasText: "Styled cover" })).toHaveCSS("position", "static");
  await expect(page.getByRole("log")).toHaveText("<b>printed</b>");
  await expect(page.getByText("# <i>a comment</i>")).toBeVisible();
  // Should the sanitiser ever miss something, the policy stops it.
  const blocked = await page.evaluate(() => {
    document.body.insertAdjacentHTML("beforeend", `<img src="x" onerror="window.ranScript = true">`);
    return new Promise((resolve) =>
      addEventListener("securitypolicyviolation", (event) => resolve(event.violatedDirective)),
    );
  });
  expect(blocked).toBe("script-src-attr");
  expect(await page.evaluate(() => "ranScript" in window)).toBe(false);
});

for (const version of [1, 2])
  test(`the frozen site of format ${version} is drawn whole`, async ({ page, site }) => {
    const frozen = path.join(ROOT, `__tests__/fixtures/site-v${version}`);
    await page.route(/\/(traces|media)\//, (route) =>
      route.fulfill({ path: path.join(frozen, route.request().url().slice(site.url.length)) }),
    );
    const { lectures } = readIndex(fs.readFileSync(path.join(frozen, "traces/index.json"), "utf8"));
    expect(lectures).not.toEqual([]);
    for (const { id, steps, title } of lectures) {
      await open(page, site, id, Math.max(0, steps - 1));
      await expect(page.getByRole("main", { name: title })).toBeVisible();
      await expect(page.locator(".drawing:not([hidden], :has(> :not([data-drawing])))")).toHaveCount(0);
      await expect(page.locator(".fault")).toHaveCount(0);
    }
  });

test("a redeployed lecture is never taken from the browser's cache", async ({ browser, publish }) => {
  const lecture = (words: string) => `from lectrace import text\ndef main():\n    text("${words}")\n`;
  const site = publish({ "news.py": lecture("Old news") });
  // The usual context filters requests, and that turns the cache off.
  const page = await browser.newPage();
  await open(page, site, "news");
  fs.writeFileSync(path.join(site.course, "news.py"), lecture("Fresh news"));
  expect(lectrace(site.course, "build").status).toBe(0);
  await page.goto("about:blank");
  await open(page, site, "news");
  await expect(currentLine(page)).toHaveText("Fresh news");
  await page.close();
});

test("an export works under a signed URL, and leaves its query as it is", async ({ page, site }) => {
  expect(lectrace(site.course, "export", "--from-site", "_site", "-o", "one.html").status).toBe(0);
  const signed = `${new URL("../one.html", site.url)}?sig=a%2Bb+c%3D&step=7&se=2030-01-01T00%3A00`;
  const requested: string[] = [];
  page.on("request", (request) => request.url().startsWith("http") && requested.push(request.url()));
  await page.goto(signed);
  await expectStep(page, 0);
  await page.getByRole("navigation").getByRole("link", { name: "A page" }).click();
  await page.getByRole("button", { name: "Read ahead" }).click();
  await pageDrawn(page);
  await page.keyboard.press("l");
  await expect(page).toHaveURL(`${signed}#/?trace=${PAGE}&step=1&animate=0`);
  await expect(page.getByRole("img", { name: "A square" })).toHaveJSProperty("naturalWidth", 40);
  await page.goBack();
  await expect(page).toHaveURL(`${signed}#/?trace=${STEPPING}&step=0`);
  expect(requested).toEqual([signed]);
});
