/** Reads the lectures that the manual shows, and saves its pictures. */
import type { Page } from "@playwright/test";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { PYTHON, ROOT } from "../../__tests__/support/python.js";

/** A palette makes a screenshot a third of the size. Pillow comes with Matplotlib. */
const REDUCE_COLOURS = `
import io, sys
from PIL import Image
picture = Image.open(io.BytesIO(sys.stdin.buffer.read())).convert("RGB")
picture.quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE).save(sys.argv[1], optimize=True)
`;

export function read(file: string): string {
  return fs.readFileSync(path.join(ROOT, file), "utf8");
}

/** The last Python example above the place where a page shows this picture, or else the first below it. */
export function lectureOf(page: string, picture: string): string {
  const [above = [], below] = read(page)
    .split(`images/${picture}.png)`)
    .map((part) => [...part.matchAll(/^```python\n([^]*?)^```/gm)].map(([, code]) => code!));
  const example = below && (above.at(-1) ?? below[0]);
  if (!example) throw new Error(`${page} does not show ${picture}.png with an example`);
  return example;
}

export async function save(page: Page, picture: string): Promise<void> {
  await page.mouse.move(0, 0);
  await page.waitForLoadState("networkidle");
  await page.evaluate("document.fonts.ready");
  const file = path.join(ROOT, "docs/images", `${picture}.png`);
  execFileSync(PYTHON, ["-c", REDUCE_COLOURS, file], { input: await steadyScreenshot(page) });
}

/** Diagrams are laid out, and the page scrolls, a moment after a step is drawn. */
async function steadyScreenshot(page: Page): Promise<Buffer> {
  let earlier = await page.screenshot();
  for (;;) {
    await page.waitForTimeout(300);
    const later = await page.screenshot();
    if (later.equals(earlier)) return later;
    earlier = later;
  }
}
