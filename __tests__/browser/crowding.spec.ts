/** Values and output that have too little room. */
import type { Locator } from "@playwright/test";
import { expect, open, test } from "./fixtures.js";
import { variable } from "./variablesFixture.js";

const COURSE = {
  "cursors.py": `import lectrace
def pick(items, left, middle, right, position):
    return items[left] + items[middle] + items[right] + items[position]
def main():
    pick(list(range(14)), 0, 1, 2, 2)
    pick(list(range(180)), 0, 90, 179, 179)
`,
  "matrix.py": `import lectrace
def main():
    grid = [[100 * row + column for column in range(100)] for row in range(100)]  # @inspect grid
    grid[99][1] = -1
`,
  "output.py": `import lectrace
def main():
    print("01" * 200)
`,
};

async function expectApart(labels: Locator): Promise<void> {
  await expect(labels).toHaveCount(4);
  const boxes = await labels.evaluateAll((all) => all.map((label) => label.getBoundingClientRect().toJSON()));
  for (const [at, a] of boxes.entries()) {
    for (const b of boxes.slice(0, at))
      expect(a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom).toBe(false);
  }
}

test("names that point at neighbouring items cover nothing", async ({ page, publish }) => {
  await open(page, publish(COURSE), "cursors", 2);
  const items = variable(page, "items");
  await expectApart(items.locator("[data-names]"));
  const cell = (await items.locator('[data-index="1"] > span').boundingBox())!;
  const label = (await items.locator('[data-names="left"]').boundingBox())!;
  expect(label.y - cell.y - cell.height, "room for the indices").toBeGreaterThan(cell.height / 2);

  await items.getByRole("button", { name: "Bars" }).click();
  await expectApart(items.locator(".bars-cursor"));
});

test("a long list is not folded where a name points", async ({ page, publish }) => {
  await open(page, publish(COURSE), "cursors", 6);
  const items = variable(page, "items");
  await expect(items.locator('[data-cursor="middle"]')).toHaveText("90");
  await expect(items.locator(".value-gap")).toHaveCount(2);
});

test("a list of lists is a grid even if its middle rows were not recorded", async ({ page, publish }) => {
  await open(page, publish(COURSE), "matrix", 1);
  const grid = variable(page, "grid");
  await expect(grid.locator("td[data-mark]")).toHaveText("-1");
  await expect(grid).toContainText(/\d+ of 100 items not recorded/);
  await grid.getByRole("button", { name: "Show all recorded" }).click();
  await expect(grid.locator("tbody tr").nth(50).locator("td")).toHaveText(["not recorded"]);
  await grid.getByRole("button", { name: "Heat map" }).click();
  await expect(grid.getByRole("img", { name: "Heat map of grid" })).toBeVisible();
});

test("output without spaces wraps on paper", async ({ page, publish }) => {
  await open(page, publish(COURSE), "output");
  await page.emulateMedia({ media: "print" });
  expect(await page.locator(".printed").evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
});
