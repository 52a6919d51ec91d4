import type { Locator, Page } from "@playwright/test";
import { expect } from "./fixtures.js";
import { choose, test, variable } from "./variablesFixture.js";

const boxes = (page: Page) => page.locator(".diagram-box");

function placesOf(page: Page): Promise<Record<string, { x: number; y: number }>> {
  return page.locator(".diagram-value").evaluateAll((texts) =>
    Object.fromEntries(
      texts.map((text) => {
        const { x, y } = text.getBoundingClientRect();
        return [text.textContent, { x: Math.round(x), y: Math.round(y) }];
      }),
    ),
  );
}

/** The rectangles of a path, as `[x, y, width, height]`. */
async function rectangles(paths: Locator): Promise<number[][]> {
  const data = await paths.evaluateAll((all) => all.map((path) => path.getAttribute("d")).join(""));
  return [...data.matchAll(/M(\S+) (\S+?)h(\S+?)v(\S+?)h/g)].map((match) => match.slice(1).map(Number));
}

test("each view's code is fetched only when the view is chosen", async ({ page, visit }) => {
  const fetched: string[] = [];
  page.on("request", (request) =>
    fetched.push(...(request.url().match(/(Bars|HeatMap|Diagram)(?=-.*\.js)/g) ?? [])),
  );
  await visit("calls", "rows[0][1] = 1");
  await choose(page, "Bars of queue");
  await expect(page.getByRole("img", { name: "Bars of queue: 2, 9, 3" })).toBeVisible();
  expect(fetched).toEqual(["Bars"]);
  await choose(page, "Heat map of board");
  await choose(page, "Diagram of rows");
  await expect(boxes(page)).toHaveCount(2);
  expect(fetched).toEqual(["Bars", "HeatMap", "Diagram"]);
});

test("a view that cannot be fetched says so, and the panel goes on", async ({ page, visit }) => {
  await page.route(/Bars-.*\.js/, (route) => route.abort());
  await visit("calls", "same = data");
  await choose(page, "Bars of data");
  await expect(variable(page, "data")).toContainText("did not load");
  await choose(page, "Bars of data");
  await expect(variable(page, "data").getByRole("listitem")).toHaveCount(8);
});

test("bars follow a list into the function that sorts it", async ({ page, visit }) => {
  await visit("calls", "same = data");
  await choose(page, "Bars of data");
  await visit("calls", "items[j + 1] = items[j]");
  const items = variable(page, "items");
  await expect(items.locator(".bars-cursor")).toHaveText(["i", "j"]);
  expect((await rectangles(items.locator('[data-bars="changed"]'))).map(([x]) => Math.floor(x!))).toEqual([
    1,
  ]);
  await visit("calls", "return items");
  const heights = (await rectangles(items.locator("[data-bars]"))).map((bar) =>
    Math.round((bar[3]! * 9) / 100),
  );
  expect(heights).toEqual([1, 2, 3, 4, 5, 7, 8, 9]);
});

test("a heat map outlines the changed cell and reads out the one pointed at", async ({ page, visit }) => {
  await visit("libraries", "weights = np.arange");
  await choose(page, "Heat map of weights");
  await visit("libraries", "weights[1, 2] = 2");
  const map = page.getByRole("img", { name: "Heat map of weights" });
  await expect(map).toBeVisible();
  expect(await rectangles(map.locator(".heat-outline"))).toEqual([[2, 1, 1, 1]]);
  expect(await rectangles(map.locator('[style*="--heat-above) 100%"]'))).toEqual([[2, 1, 1, 1]]);
  const { width, height } = (await map.boundingBox())!;
  await map.hover({ position: { x: width / 8, y: height / 6 } });
  await expect(variable(page, "weights")).toContainText("[0, 0] = -0.6");
});

test("a list stays put on screen while its arrows turn round", async ({ page, visit }) => {
  await visit("structures", "head = chain(5)");
  await choose(page, "Diagram of head");
  await expect(boxes(page)).toHaveCount(5);
  const before = await placesOf(page);
  await visit("structures", "cur.next = prev", 2);
  await expect(page.locator(".diagram-name-label text")).toHaveText(["head", "prev", "cur", "ahead"]);
  await expect(page.locator('.diagram-arrow[data-mark="changed"]')).toHaveCount(1);
  expect(await placesOf(page)).toEqual(before);
  await visit("structures", "node.next.next = node", 1);
  expect(await placesOf(page)).toEqual(before);
  await page.getByRole("button", { name: "Close the diagram" }).click();
  await expect(boxes(page)).toHaveCount(0);
});

test("a new node appears on its proper side of a tree that does not move", async ({ page, visit }) => {
  await visit("structures", "insert(root, key)", -2);
  await choose(page, "Diagram of root");
  await expect(boxes(page)).toHaveCount(7);
  const before = await placesOf(page);
  await visit("structures", "leaf = Tree(key)", -1);
  await expect(page.locator('.diagram-box[data-mark="new"]')).toHaveText("35");
  const { 35: added, ...others } = await placesOf(page);
  expect(others).toEqual(before);
  expect([added!.x > before[30]!.x, added!.x < before[40]!.x, added!.y > before[40]!.y]).toEqual([
    true,
    true,
    true,
  ]);
});
