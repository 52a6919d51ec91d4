import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { expect, PHONE } from "./fixtures.js";
import { test } from "./variablesFixture.js";

const call = (page: Page, name: string) => page.locator(`[data-call="${name}"]`);

test.beforeEach(async ({ page, visit }) => {
  await visit("inspections", 'inspect_check("order"');
  await expect(page.locator(".inspection")).toHaveCount(11);
});

test("values, facts and fields are text with their notes", async ({ page }) => {
  await expect(call(page, "inspect")).toHaveText("'<i>hello</i>'len=12");
  await expect(call(page, "inspect_line").locator(".value-summary")).toHaveText([
    "1",
    "list · 2 items",
    "dict · 1 entry",
  ]);
  await expect(call(page, "inspect_type").getByRole("definition")).toContainText(["builtins", "object"]);
  await expect(call(page, "inspect_report").getByRole("row")).toHaveText([
    "drinkstr'tea'",
    "extraslist['milk']",
  ]);
});

test("a tree's branches close and open by keyboard", async ({ page }) => {
  const tree = call(page, "inspect_tree");
  await expect(tree).toContainText("plum");
  await tree.getByRole("button", { name: /fruit/ }).press("Enter");
  await expect(tree).not.toContainText("plum");
  await expect(tree).toContainText("count");
  await page.keyboard.press("Enter");
  await expect(tree).toContainText("plum");
});

test("statistics come with a histogram", async ({ page }) => {
  const numeric = call(page, "inspect_numeric");
  await expect(numeric).toContainText("14.1421");
  await expect(numeric.getByRole("img")).toHaveAccessibleName(/10 to 18: 1; .*42 to 50: 1$/);
});

test("bytes have offsets, and a float has its three fields", async ({ page }) => {
  const [text, float] = await call(page, "inspect_bytes").all();
  await expect(text!.getByRole("row")).toHaveText([
    "000048 65 6C 6C 6F 2C 20 77Hello, w",
    "0008C3 B6 72 6C 64 21··rld!",
  ]);
  await expect(float!.getByRole("term")).toHaveText(["sign", "exponent", "fraction"]);
  await expect(float!.locator(".bit-digits")).toHaveText(["1", "10000000000", `01${"0".repeat(50)}`]);
});

test("a diff and a failed check mark the parts that differ", async ({ page }) => {
  const diff = call(page, "inspect_diff");
  await expect(diff.getByRole("columnheader")).toHaveText(["old", "new"]);
  await expect(diff.locator('[data-same="false"]')).toHaveText([/b.*2≠3/, /c.*absent≠4/]);
  await expect(diff).toContainText("types equal values differ");
  await expect(call(page, "inspect_check")).toHaveText([/^PASS sum/, /^FAIL order/]);
  await expect(call(page, "inspect_check").locator("[data-mark]")).toHaveText(["3"]);
});

test("axe finds no serious violation in either theme", async ({ page }) => {
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page }).include(".inspection").analyze();
    expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
  }
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("every block fits the screen", async ({ page }) => {
    const spilling = await page
      .locator(".inspection")
      .evaluateAll((cards) =>
        cards
          .filter((card) => card.getBoundingClientRect().right > 360 || card.scrollWidth > card.clientWidth)
          .map((card) => card.getAttribute("data-call")),
      );
    expect(spilling).toEqual([]);
  });
});
