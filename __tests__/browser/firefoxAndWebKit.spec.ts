/** A short tour in the two other engines. The details are tested in Chromium. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import { FIREFOX } from "../support/firefox.js";
import { lectrace } from "../support/python.js";
import { WEBKIT } from "../support/webkit.js";
import { expect } from "./fixtures.js";
import { type Reader, test } from "./tourFixture.js";

const CURRENT = '[aria-current="step"]';
/** WebKit's window gets no narrower. */
const PHONE_WIDTH = 450;

/** The line at which each picture shows, its drawing, and parts of it with their words. */
const PICTURES = [
  ["heights[i] = 5", '[aria-label="Bars of heights: 3, 1, 5, 2"]', ".bars-cursor", ["i"]],
  ["weights[1, 2] = 9", '[aria-label^="Heat map of weights"][role="img"]', ".heat-outline", [""]],
  ['return "diagram"', ".diagram-box", ".diagram-name-label text", ["head", "second"]],
  ['return "image"', ".images canvas", ".images canvas", ["Image of digit, 8 by 8 pixels"]],
  [
    "return n if",
    '[role="treeitem"][aria-current]',
    '[role="treeitem"][aria-current]',
    ["fib(n=4), running"],
  ],
  ['return "memory"', ".memory", ".memory .diagram-arrow", ["", "", "", "", ""]],
] as const;

async function expectPageDrawn(reader: Reader, url?: string): Promise<void> {
  await reader.visit("page", "The sum is", url);
  await reader.expectInView(".katex");
  await reader.expectShown(".katex .mfrac:not(math *), .katex .sqrt").toHaveLength(2);
  await reader
    .expect(() => [...document.fonts].flatMap(({ family, status }) => (status === "loaded" ? family : [])))
    .toEqual(expect.arrayContaining([/KaTeX_Math/, /Source Serif/, /JetBrains/].map(expect.stringMatching)));
  await reader.visit("page", "plot(", url);
  await reader.expectInView(".chart svg");
  await reader
    .expectShown(".chart .mark-rect path")
    .toEqual([1, 2, 3].map((k) => `k: ${k}; square: ${k * k}`));
  await reader.visit("page", "graph(make_graph", url);
  await reader.expectInView(".network");
  await reader
    .expect(() =>
      [...document.querySelectorAll<HTMLCanvasElement>(".network canvas")].some((canvas) =>
        canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean),
      ),
    )
    .toBe(true);
}

async function expectPicturesDrawn(reader: Reader, url?: string): Promise<void> {
  for (const [code, drawing, parts, words] of PICTURES) {
    await reader.visit("pictures", code, url);
    await reader.expectInView(drawing);
    await reader.expectShown(parts).toEqual(words);
    await reader.expectInView(CURRENT);
    await reader.expect(() => document.documentElement.scrollWidth - innerWidth).toBe(0);
  }
}

for (const [engine, installed] of [
  ["Firefox", FIREFOX],
  ["WebKit", WEBKIT],
] as const) {
  test.describe(engine, () => {
    test.skip(!installed, `${engine} is not installed. \`npm test -- --browsers\` installs it`);
    test.use({ engine });

    test("keys and buttons step, and the address brings the step back", async ({ reader }) => {
      const { tab } = reader;
      const call = await reader.visit("pictures", "    bars()");
      await tab.press("ArrowRight");
      await reader.expectShown(CURRENT).toEqual([expect.stringContaining("def bars")]);
      await tab.press("ArrowLeft");
      await reader.expectStep(call);
      // The first press stops where the call has returned.
      await tab.press("Shift", "ArrowRight");
      await tab.press("Shift", "ArrowRight");
      await reader.expectShown(CURRENT).toEqual([expect.stringContaining("heat()")]);
      await tab.press("Home");
      await reader.expectStep(0);
      await tab.click('[aria-label="Next step"]');
      await tab.type(" ");
      await reader.expectStep(2);
      await reader.expect(() => location.hash).toContain("step=2");
      const url = await tab.evaluate(() => location.href);
      await tab.goto("about:blank");
      await reader.open(url, 2);
    });

    test("maths, a chart and a graph are drawn", ({ reader }) => expectPageDrawn(reader));

    test("each picture is drawn", async ({ reader }) => {
      await expectPicturesDrawn(reader);
      await reader.visit("pictures", 'return "image"');
      await reader
        .expect(() => {
          const canvas = document.querySelector<HTMLCanvasElement>(".images canvas");
          return canvas && [...canvas.getContext("2d")!.getImageData(0, 0, 2, 1).data];
        })
        .toEqual([255, 255, 255, 255, 0, 0, 0, 255]);
    });

    test("each picture fits a phone", async ({ reader }) => {
      await reader.tab.resize(PHONE_WIDTH, 740);
      await expectPicturesDrawn(reader);
    });

    test("a question takes a guess, and the console shows what is printed", async ({ reader }) => {
      await reader.visit("page", "Your turn");
      await reader.tab.press("ArrowRight");
      await reader.expectShown(".question :focus").toEqual(["Your prediction"]);
      await reader.tab.type("14");
      await reader.tab.press("Enter");
      await reader.expect(() => document.querySelector(".question")?.textContent).toContain("Correct");
      await reader.tab.press("End");
      await reader
        .expect(() => document.querySelector('[role="log"]')?.textContent)
        .toBe("The total is 14\n");
    });

    test("search leads to a notebook, whose cells show their output", async ({ reader }) => {
      await reader.visit("page", "# Squares");
      await reader.tab.type("/");
      await reader.expectShown("dialog :focus").toEqual(["Search the course"]);
      await reader.tab.type("zebra");
      await reader.expectShown('dialog [role="option"] mark').toEqual(["zebra"]);
      await reader.tab.press("Enter");
      await reader.expectShown(".header .title").toEqual(["Notebook"]);
      await reader.tab.press("End");
      await reader.expectShown(".cell-outputs").toEqual(["stripes: 21", "42"].map(expect.stringContaining));
    });

    test("the menu and the dialogs are as high as their content", async ({ reader }) => {
      const expectSnug = async (selector: string): Promise<void> => {
        await reader.expectInView(selector);
        await reader
          .expect((selector) => {
            const box = document.querySelector(selector)!;
            return box.getBoundingClientRect().bottom - box.lastElementChild!.getBoundingClientRect().bottom;
          }, selector)
          .toBeLessThan(20);
      };
      await reader.visit("page", "# Squares");
      for (const name of ["Share", "Keyboard help"]) {
        await reader.tab.click(".more");
        await expectSnug("#more-options");
        await reader.tab.click(`[aria-label="${name}"]`);
        await expectSnug("dialog");
        await reader.tab.press("Escape");
        await reader.expectShown("dialog, #more-options").toEqual([]);
      }
    });

    test("an export opens from disk, with all that it draws", async ({ reader, site }) => {
      const file = path.join(site.course, `${engine}.html`);
      expect(lectrace(site.course, "export", "--from-site", "_site", "-o", file).status).toBe(0);
      const url = pathToFileURL(file).href;
      await expectPageDrawn(reader, url);
      await expectPicturesDrawn(reader, url);
      await reader.tab.press("Home");
      await reader.expectStep(0);
    });
  });
}
