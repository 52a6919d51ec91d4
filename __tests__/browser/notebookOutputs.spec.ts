import path from "node:path";
import { pathToFileURL } from "node:url";
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { code, notebook, prose } from "../support/notebooks.js";
import { lectrace } from "../support/python.js";
import { expect, expectStep, open, test } from "./fixtures.js";

const IMPORT = code("from IPython.display import HTML, clear_output, display");
const LETTERS = [..."abcdefghijklm"];
const COURSE = {
  "lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]\n',
  "clears.ipynb": notebook(
    IMPORT,
    code("print('kept')"),
    code("for n in (1, 2):\n    clear_output(wait=True)\n    print('epoch', n)\nclear_output(wait=True)"),
    code("display('noi' + 'se')\nclear_output()\nprint('quiet')"),
    code("print('gone')\nclear_output()"),
  ),
  "updates.ipynb": notebook(
    IMPORT,
    code("status = display('waiting', display_id=True)\ndone = False"),
    code("print('old')\nclear_output(wait=True)\nstatus.update('fini' + 'shed')"),
  ),
  "shell.ipynb": notebook(code("print('before')\n!echo hello\nprint('after')")),
  "film.ipynb": notebook(
    IMPORT,
    code(
      "import matplotlib.pyplot as plt\nfrom matplotlib.animation import FuncAnimation\n" +
        "fig, ax = plt.subplots(figsize=(3, 2))\nplt.close()\n" +
        "HTML(FuncAnimation(fig, ax.set_title, frames=3, interval=20).to_jshtml())  # @stepover",
    ),
  ),
  "many.ipynb": notebook(
    code(`${LETTERS.join(" = ")} = 0`),
    code("m += k  # not a\nprint('b', f'c {l}')"),
    prose("Prose"),
    code("e += 1"),
  ),
  "few.ipynb": notebook(code("a = b = c = 0"), code("c += 1")),
};

/** What can be read under each cell that has output. */
async function shown(page: Page): Promise<string> {
  const texts = await page.locator(".cell-outputs").allInnerTexts();
  return texts.map((text) => text.trim().replace(/\s+/g, " ")).join(" | ");
}

/** What is shown at each step from `from` to `to`, in either direction. */
async function walk(page: Page, from: number, to: number): Promise<string[]> {
  const seen = [await shown(page)];
  for (let step = from; step !== to;) {
    await page.keyboard.press(to > from ? "ArrowRight" : "ArrowLeft");
    await expectStep(page, (step += Math.sign(to - from)));
    seen.push(await shown(page));
  }
  return seen;
}

test("a clear empties only the running cell, and stepping back undoes it", async ({ page, publish }) => {
  await open(page, publish(COURSE), "clears", 3);
  const forwards = await walk(page, 3, 14);
  expect(forwards).toEqual([
    "kept |  |  | ",
    ...Array(3).fill("kept | epoch 1 |  | "),
    ...Array(3).fill("kept | epoch 2 |  | "),
    "kept | epoch 2 | 'noise' | ",
    "kept | epoch 2 |  | ",
    "kept | epoch 2 | quiet | ",
    "kept | epoch 2 | quiet | gone",
    "kept | epoch 2 | quiet | ",
  ]);
  expect(await walk(page, 14, 3)).toEqual(forwards.toReversed());
});

test("an article and the handout show how each cell ended", async ({ page, publish }) => {
  const ended = "kept | epoch 2 | quiet | ";
  await open(page, publish(COURSE), "clears", 0, "&animate=0");
  expect(await shown(page)).toBe(ended);
  await open(page, publish(COURSE), "clears", 4, "&animate=0");
  expect(await shown(page)).toBe("kept | epoch 1 | quiet | ");
  await page.emulateMedia({ media: "print" });
  await expect.poll(() => shown(page)).toBe(ended);
});

test("an update replaces its display in an earlier cell, and sets off no clear", async ({
  page,
  publish,
}) => {
  await open(page, publish(COURSE), "updates", 4);
  expect(await walk(page, 4, 5)).toEqual(["'waiting' | old", "'finished' | old"]);
  await open(page, publish(COURSE), "updates", 0, "&animate=0");
  await expect.poll(() => shown(page)).toBe("'finished' | old");
});

test("search goes to the step at which cleared output shows", async ({ page, publish }) => {
  await open(page, publish(COURSE), "clears");
  await page.keyboard.type("/noise");
  await page.getByRole("dialog").getByRole("option").click();
  await expectStep(page, 10);
  expect(await shown(page)).toContain("'noise'");
});

test("a notice stands in its place, and is no part of what the program printed", async ({
  page,
  publish,
}) => {
  await open(page, publish(COURSE), "shell", 2);
  const notice = await page.getByRole("main").getByRole("note").innerText();
  expect(notice).toMatch(/not run/i);
  expect(await shown(page)).toBe(`before ${notice} after`);
  await expect(page.getByRole("log")).toHaveText("before after", { useInnerText: true });
});

test("an animation waits for the reader, plays to its end, and prints its last frame", async ({
  page,
  publish,
}) => {
  const site = publish(COURSE);
  lectrace(site.course, "export", "--offline", "-o", "all.html");
  for (const url of [site.url, pathToFileURL(path.join(site.course, "all.html")).href]) {
    await page.emulateMedia({ media: "screen" });
    await open(page, { ...site, url }, "film", 0, "&animate=0");
    const [slider, picture] = [page.getByRole("slider", { name: "Frame" }), page.locator("main img:visible")];
    await expect(slider).toHaveAttribute("aria-valuetext", "1 of 3");
    await page.getByRole("button", { name: "Play", exact: true }).click();
    await expect(slider).toHaveAttribute("aria-valuetext", "3 of 3");
    await expect(page.getByRole("button", { name: "Play", exact: true })).toBeVisible();
    const last = (await picture.getAttribute("src"))!;

    await slider.press("ArrowLeft");
    await expect(picture).not.toHaveAttribute("src", last);
    await expect(picture).toHaveJSProperty("naturalWidth", 300);
    expect((await new AxeBuilder({ page }).include("main").analyze()).violations).toEqual([]);
    await page.emulateMedia({ media: "print" });
    await expect(picture).toHaveAttribute("src", last);
    await expect(slider).toBeHidden();
  }
});

test("with many globals, those that the cell names come first until the next code cell", async ({
  page,
  publish,
}) => {
  const orderAt = async (id: string, step: number) => {
    await open(page, publish(COURSE), id, step);
    const rows = page.locator("[data-variable]");
    await expect(rows.first()).toBeVisible();
    return rows.evaluateAll((all) => all.map((row) => row.getAttribute("data-variable")).join(""));
  };
  for (const step of [1, 2, 3]) expect(await orderAt("many", step)).toBe("klmabcdefghij");
  expect(await orderAt("many", 4)).toBe("eabcdfghijklm");
  expect(await orderAt("few", 1)).toBe("abc");
});
