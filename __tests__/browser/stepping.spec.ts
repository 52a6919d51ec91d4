import { AT, PAGE, row, STEPPING, test } from "./course.js";
import { currentLine, expect, expectStep, open } from "./fixtures.js";

test("every stepping key moves, in either case", async ({ page, site }) => {
  await open(page, site, STEPPING);
  const presses: [string, number][] = [
    ["ArrowRight", 1],
    ["l", 2],
    ["PageDown", AT.call],
    ["Shift+ArrowRight", AT.result],
    ["Shift+ArrowLeft", AT.call],
    ["J", AT.result],
    ["k", AT.call],
    ["L", 4],
    ["j", 5],
    ["u", AT.result],
    ["]", AT.loops],
    ["[", AT.recursion],
    ["ArrowLeft", 1],
    ["H", 0],
    ["End", AT.last],
    ["PageUp", AT.last - 1],
    ["Home", 0],
  ];
  for (const [key, step] of presses) {
    await page.keyboard.press(key);
    await expectStep(page, step);
  }
  await expect(currentLine(page)).toHaveText("Stepping");
});

test("the browser's shortcuts are left alone", async ({ page, site }) => {
  await open(page, site, STEPPING, 5);
  const taken = await page.evaluate(() =>
    [
      { key: "l", ctrlKey: true },
      { key: "f", metaKey: true },
      { key: "ArrowLeft", altKey: true },
      { key: "l" },
    ].map(
      (init) =>
        !document.body.dispatchEvent(
          new KeyboardEvent("keydown", { ...init, bubbles: true, cancelable: true }),
        ),
    ),
  );
  expect(taken).toEqual([false, false, false, true]);
  await expectStep(page, 6);
});

test("buttons, the scrubber and the step field move", async ({ page, site }) => {
  await open(page, site, STEPPING, AT.outerReturn);
  await page.getByRole("button", { name: "Step out" }).click();
  await expectStep(page, AT.result);
  await expect(page.locator(".ticks i")).toHaveCount(3);
  await page.getByRole("slider").fill("20");
  await page.keyboard.press("ArrowRight");
  await expectStep(page, 21);
  await page.keyboard.type("g12\n");
  await expectStep(page, 12);
  await page.keyboard.type("g999\nh");
  await expectStep(page, AT.last - 1);
});

test("a line's number leads to its next run", async ({ page, site }) => {
  await open(page, site, STEPPING);
  for (const step of [AT.firstPrint, AT.secondPrint]) {
    await page.getByRole("button", { name: "Go to line 22" }).click();
    await expectStep(page, step);
  }
});

test("a link leads to its definition, even one that never ran, and Back returns", async ({ page, site }) => {
  await page.setViewportSize({ width: 1440, height: 500 });
  await open(page, site, STEPPING, AT.links);
  await page.getByRole("link", { name: "factorial" }).click();
  await expect(currentLine(page)).toHaveText("def factorial(n):");
  await page.goBack();
  await expectStep(page, AT.links);
  await expect(row(page, 10)).not.toBeInViewport();
  await page.getByRole("link", { name: "never_called" }).click();
  await expect(row(page, 10)).toBeInViewport();
  await expect(row(page, 10)).toHaveClass(/marked/);
});

test("@animate shows a line's renderings one at a time", async ({ page, site }) => {
  await open(page, site, STEPPING, AT.links);
  for (const shown of ["first", "first second", "first second third"]) {
    await page.keyboard.press("l");
    await expect(currentLine(page)).toHaveText(shown, { useInnerText: true });
  }
  await page.keyboard.press("l");
  await expectStep(page, AT.last);
});

test("a held key is followed by the address, in few updates and no new entries", async ({ page, site }) => {
  await page.clock.install();
  await open(page, site, STEPPING);
  await page.clock.pauseAt(Date.now() + 60_000);
  const { updates, entries } = await page.evaluate(() => {
    const before = history.length;
    const replace = history.replaceState.bind(history);
    let updates = 0;
    history.replaceState = (...given) => (updates++, replace(...given));
    for (let press = 0; press < 25; press++)
      dispatchEvent(new KeyboardEvent("keydown", { key: "l", repeat: true }));
    return { updates, entries: history.length - before };
  });
  expect({ updates, entries }).toEqual({ updates: 1, entries: 0 });
  await page.clock.resume();
  await expect(page).toHaveURL(`${site.url}#/?trace=${STEPPING}&step=26`); // One step was hidden.
});

test("options are kept in the address and come back from it", async ({ page, site }) => {
  await open(page, site, STEPPING, 3);
  await page.keyboard.type("RaEn");
  await expect(page).toHaveURL(/step=3&raw=1&animate=0&hideEnv=1&showNotes=0$/);
  await page.reload();
  await expect(currentLine(page)).toContainText("# the answer @inspect result");
  await expect(page.getByRole("complementary", { name: "Variables" })).toHaveCount(0);
  await expect(page.locator(".ahead")).toHaveCount(0);
});

test("links made for the older tools open the right lecture", async ({ page, site }) => {
  for (const tail of [`#/?trace=traces/${PAGE}.json&step=2`, "?trace=var/traces/02_page.json&step=2"]) {
    await page.goto(site.url + tail);
    await expect(currentLine(page)).toContainText("One item");
  }
  await page.keyboard.press("l");
  await expect(page).toHaveURL(/&step=2#\/\?trace=basics\/02_page&step=3$/);
  await page.reload();
  await expectStep(page, 3);
});
