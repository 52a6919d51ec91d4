import { gzipSync } from "node:zlib";
import { PAGE, pageDrawn, row, STEPPING, test } from "./course.js";
import { expect, open } from "./fixtures.js";

test("Markdown, maths and code are set as written", async ({ page, site }) => {
  await open(page, site, PAGE, 0, "&animate=0");
  await pageDrawn(page);
  await expect(row(page, 15)).toContainText("Tickets cost $5 and $10, and");
  await expect(row(page, 15).locator("annotation")).toHaveText(["e^{i\\pi} = -1", "a*b"]);
  await expect(row(page, 15).locator("em .katex")).toHaveCount(1);
  await expect(row(page, 16).getByRole("listitem")).toHaveText(
    "One item, with no a citation [Shepherd+ 2021]",
  );
  await expect(row(page, 17).getByRole("link")).toHaveAttribute("href", "https://example.org/bare");
  await expect(row(page, 18)).toHaveText("First, a List<int>");
  await expect(row(page, 19).getByRole("list")).toHaveAttribute("start", "2");
  await expect(row(page, 19).locator("font")).toHaveCSS("color", "rgb(0, 0, 255)");
  await expect(page.locator("p", { hasText: "Centred" })).toHaveCSS("text-align", "center");
  await expect(row(page, 21).locator(".katex-display annotation")).toContainText("- a_{12}");
  await expect(row(page, 21).getByRole("cell", { name: "1" })).toHaveAttribute("align", "right");
  await expect(row(page, 21).getByRole("checkbox")).toBeChecked();
  expect(await row(page, 40).locator("pre").textContent()).toBe("if <b> & *stars*:\n    pass");
  await expect(row(page, 41).locator(".hljs-keyword")).toHaveText(["SELECT", "FROM"]);

  await page.emulateMedia({ colorScheme: "dark" });
  await expect(row(page, 19).locator("font")).toHaveCSS("color", /^oklch\(0\.76/);
});

test("tables, pictures, charts, graphs and video are drawn within the security policy", async ({
  page,
  site,
}) => {
  const complaints: string[] = [];
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  await open(page, site, PAGE, 0, "&animate=0");
  await pageDrawn(page);
  await expect(page.getByRole("table", { name: "Squares" }).getByRole("row")).toHaveText([
    "namesquare",
    "row 00",
    "row 11",
    "⋮ 6 more rows",
    "row 864",
  ]);
  const [large, small] = await Promise.all(
    ["A square", "A smaller square"].map((name) => page.getByRole("img", { name }).boundingBox()),
  );
  expect([large!.width, large!.height, small!.width]).toEqual([120, 120, 60]);
  expect(small!.x).toBeGreaterThan(large!.x + large!.width);
  await expect(page.getByLabel("x: 4; y: 8")).toBeAttached();
  await expect(page.getByRole("img", { name: "A graph of 2 nodes and 1 edge" })).toBeVisible();
  await expect(page.locator("video")).toHaveJSProperty("videoWidth", 64);
  expect(complaints).toEqual([]);
});

test("a citation's card opens on hover and on focus", async ({ page, site }) => {
  await open(page, site, PAGE, 0, "&animate=0");
  const citation = page.getByRole("link", { name: "[Shepherd+ 2021]" });
  await citation.hover();
  await expect(page.getByRole("tooltip")).toContainText("Ada Shepherd, Bo Peep");
  await page.mouse.move(0, 0);
  await expect(page.getByRole("tooltip")).toHaveCount(0);
  await citation.focus();
  await expect(page.getByRole("tooltip")).toBeInViewport({ ratio: 1 });
  await page.keyboard.press("Escape");
  await expect(page.getByRole("tooltip")).toHaveCount(0);
});

test("a plain lecture loads at most 150 kB of gzipped script, all from its own site", async ({
  page,
  site,
}) => {
  const scripts: Promise<Buffer>[] = [];
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  page.on("response", (response) => response.url().endsWith(".js") && scripts.push(response.body()));
  await open(page, site, STEPPING, 12);
  await page.waitForLoadState("networkidle");
  const bytes = (await Promise.all(scripts)).reduce((sum, script) => sum + gzipSync(script).length, 0);
  expect(bytes).toBeGreaterThan(50_000);
  expect(bytes).toBeLessThanOrEqual(150_000);
  expect(requested.filter((url) => !url.startsWith(site.url))).toEqual([]);
});
