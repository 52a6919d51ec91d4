import { AT, PAGE, row, STEPPING, test } from "./course.js";
import { currentLine, expect, expectStep, open } from "./fixtures.js";

test("nothing moves as steps advance, and the current line stays in view", async ({ page, site }) => {
  await page.setViewportSize({ width: 1200, height: 480 });
  await open(page, site, STEPPING);
  await page.evaluate(() => document.fonts.ready);
  const seen = await page.evaluate(async (last) => {
    const reader = document.querySelector("main")!;
    const heights = new Set<number>();
    const outOfView: number[] = [];
    for (let step = 1; step <= last; step++) {
      dispatchEvent(new KeyboardEvent("keydown", { key: "l" }));
      await Promise.resolve();
      const line = document.querySelector('[aria-current="step"]')!.getBoundingClientRect();
      const view = reader.getBoundingClientRect();
      if (line.top < view.top || line.bottom > view.bottom) outOfView.push(step);
      heights.add(reader.scrollHeight);
    }
    return { heights: heights.size, outOfView, scrolled: reader.scrollTop > 0 };
  }, AT.last);
  expect(seen).toEqual({ heights: 1, outOfView: [], scrolled: true });
});

test("jumps through a long lecture land on the line, and leave its height as it was", async ({
  page,
  publish,
}) => {
  const lines = Array.from({ length: 400 }, (_, n) => `    text("Line ${n}${" and more".repeat(n % 30)}")\n`);
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await open(
    page,
    publish({ "long.py": `from lectrace import text\ndef main():\n${lines.join("")}` }),
    "long",
  );
  await page.evaluate(() => document.fonts.ready);
  await page.locator("[data-measured]").waitFor();
  const height = () => page.getByRole("main").evaluate((main) => main.scrollHeight);
  const before = await height();
  for (const step of [399, 120, 132, 310, 7]) {
    await page.getByRole("slider").fill(String(step));
    await expect(currentLine(page)).toContainText(`Line ${step}`);
    await expect(currentLine(page)).toBeInViewport({ ratio: 1 });
    expect(await height()).toBe(before);
  }
});

test("a loop shows its latest pass, and what it has printed so far", async ({ page, site }) => {
  await open(page, site, STEPPING, AT.secondPrint + 1);
  await expect(currentLine(page)).toContainText("Pass 1", { useInnerText: true });
  await expect(currentLine(page)).not.toContainText("Pass 2", { useInnerText: true });
  await expect(row(page, 22).getByLabel("Printed here")).toHaveText("printed 0 printed 1");
  await open(page, site, STEPPING, 0, "&animate=0");
  await expect(row(page, 22).getByLabel("Printed here")).toHaveText("printed 0 printed 1 printed 2");
});

test("directives are dropped, and a hidden line's step is a rule where it would be", async ({
  page,
  site,
}) => {
  await open(page, site, STEPPING, AT.hidden);
  await expect(row(page, 18)).toHaveText("result = factorial(3) # the answer");
  await expect(currentLine(page)).toHaveAttribute("data-line", "19");
  await expect(currentLine(page)).toBeEmpty();
  const rule = await currentLine(page).evaluate((line) => getComputedStyle(line, "::before").height);
  expect(parseFloat(rule)).toBeGreaterThan(2);
});

test("lines not yet reached are dimmed until reveal is turned off", async ({ page, site }) => {
  await open(page, site, STEPPING, AT.call);
  await page.evaluate(() => document.fonts.ready);
  const look = async (line: number) => (await row(page, line).screenshot()).toString("base64");
  const [reached, ahead] = [await look(17), await look(20)];
  await page.keyboard.press("a");
  expect([(await look(17)) === reached, (await look(20)) === ahead]).toEqual([true, false]);
});

test("notes come and go with N, and start hidden where the course says so", async ({
  page,
  site,
  publish,
}) => {
  await open(page, site, STEPPING, AT.last);
  await expect(page.getByRole("note")).toHaveCount(2);
  await page.keyboard.press("n");
  await expect(page.getByRole("note")).toHaveCount(0);
  const quiet = publish({ "talk.py": "from edtrace import note\ndef main():\n    note('Psst')\n" });
  await open(page, quiet, "talk");
  await expect(page.getByRole("main")).not.toContainText("Psst");
  await page.keyboard.press("N");
  await expect(page.getByRole("note")).toContainText("Psst");
});

test("the sidebar has the course, its folders and the open lecture's chapters", async ({ page, site }) => {
  await page.goto(site.url);
  const sidebar = page.getByRole("navigation", { name: "Lectures" });
  await expect(sidebar.locator("p")).toHaveText(["Viewer course", "basics", "trouble"]);
  await expect(sidebar.getByLabel("Chapters").getByRole("link")).toHaveText(["Recursion", "Loops", "Links"]);
  await sidebar.getByRole("link", { name: "Loops" }).click();
  await expectStep(page, AT.loops);
  await expect(sidebar.locator('[aria-current="location"]')).toHaveText("Loops");
  await sidebar.getByRole("link", { name: "A page" }).click();
  await expect(page).toHaveTitle("A page · Viewer course");
  await page.goBack();
  await expectStep(page, AT.loops);
});

test("search finds the text and code of other lectures, and lines by number", async ({ page, site }) => {
  await open(page, site, PAGE);
  await page.keyboard.type("/below LOOP");
  await expect(page.getByRole("dialog").getByRole("option")).toHaveText([
    /Below the loop\.Stepping · line 24/,
  ]);
  await page.keyboard.press("Enter");
  await expectStep(page, AT.belowLoop);
  await page.keyboard.type("/return 1");
  await page.getByRole("dialog").getByRole("option", { name: "line 6" }).click();
  await expectStep(page, AT.baseCase);
  await page.keyboard.type("/22\n");
  await expectStep(page, AT.firstPrint);
});

test("the panel is resized by pointer or keys, and keeps its width", async ({ page, site }) => {
  await open(page, site, STEPPING, AT.result);
  const width = async () =>
    (await page.getByRole("complementary", { name: "Variables" }).boundingBox())!.width;
  const handle = page.getByRole("separator", { name: "Width" });
  await handle.hover();
  await page.mouse.down();
  await page.mouse.move(720, 400);
  await page.mouse.up();
  await expect.poll(width).toBe(720);
  await handle.press("ArrowRight");
  await page.reload();
  await expectStep(page, AT.result);
  expect(await width()).toBeCloseTo(1440 * 0.48, 0);
});

test("a lecture without variables starts without the panel", async ({ page, site }) => {
  await open(page, site, PAGE);
  await expect(page.getByRole("complementary")).toHaveCount(0);
  await page.keyboard.press("e");
  await expect(page.getByRole("complementary", { name: "Variables" })).toBeVisible();
});

test("on paper, the whole lecture stands alone in dark ink", async ({ page, site }) => {
  await page.setViewportSize({ width: 1440, height: 400 });
  await open(page, site, STEPPING);
  await page.keyboard.press("t");
  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("button")).toHaveCount(0);
  await expect(page.getByRole("navigation")).toHaveCount(0);
  await expect(row(page, 29)).toHaveCSS("color", "rgb(20, 22, 27)");
  expect(await page.getByRole("main").evaluate((main) => main.scrollHeight - main.clientHeight)).toBe(0);
});

test("the theme follows the system until it is chosen; F and ? work", async ({ page, site }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await open(page, site, STEPPING);
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(22, 24, 29)");
  await page.keyboard.press("t");
  await page.reload();
  await expectStep(page, 0);
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(255, 254, 251)");
  await page.keyboard.press("f");
  await expect(page.locator(":fullscreen")).toHaveCount(1);
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keys" })).toContainText("Step out");
});
