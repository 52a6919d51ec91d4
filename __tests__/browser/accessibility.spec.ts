import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { AT, CLASSROOM, PAGE, pageDrawn, STEPPING, test } from "./course.js";
import { expect, expectStep, open, PHONE } from "./fixtures.js";

async function expectNoSeriousViolation(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(
    serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
  ).toEqual([]);
}

for (const colorScheme of ["light", "dark"] as const) {
  test.describe(colorScheme, () => {
    test.use({ colorScheme });

    test("axe passes the lectures, the dialogs and the presenter's window", async ({
      page,
      site,
      publish,
    }) => {
      await open(page, site, STEPPING, AT.baseCase);
      await expectNoSeriousViolation(page);
      await page.keyboard.type("/loop");
      await page.getByRole("dialog").getByRole("option").first().waitFor();
      await expectNoSeriousViolation(page);
      await page.keyboard.press("Escape");
      await open(page, site, PAGE, 5, "&animate=0"); // axe cannot judge contrast under the veil of reveal.
      await pageDrawn(page);
      await expectNoSeriousViolation(page);
      for (const [id, step] of [
        ["printing", 30],
        ["marks", 21],
        ["stacks", 5],
      ] as const) {
        await open(page, publish(CLASSROOM), id, step, "&animate=0");
        await expectNoSeriousViolation(page);
      }
      await open(page, site, "trouble/faults");
      await page.keyboard.press("End");
      await expectNoSeriousViolation(page);
      await open(page, site, STEPPING, AT.recursion, "&presenter=1");
      await page.getByRole("timer").waitFor();
      await expectNoSeriousViolation(page);
    });

    test.describe("on a phone", () => {
      test.use(PHONE);

      test("axe passes the page, the drawer and the help", async ({ page, site }) => {
        await open(page, site, STEPPING, AT.secondPrint);
        await expectNoSeriousViolation(page);
        for (const key of ["c", "?"]) {
          await page.keyboard.press(key);
          await expectNoSeriousViolation(page);
          await page.keyboard.press("Escape");
        }
      });
    });
  });
}

test("Tab reaches every control but the line numbers, and Enter works them", async ({ page, site }) => {
  await open(page, site, STEPPING, AT.result);
  const controls = 'a[href], input, button:not(.line-number), [role="separator"]';
  const count = await page.locator(controls).count();
  await page.evaluate(() =>
    addEventListener("focusin", ({ target }) => ((target as HTMLElement).dataset.reached = "")),
  );
  for (let press = 0; press < count + 10; press++) await page.keyboard.press("Tab");
  await expect(page.locator(`:is(${controls}):not([data-reached]):visible`)).toHaveCount(0);
  await page.getByRole("button", { name: "Next step" }).press("Enter");
  await expectStep(page, AT.loops);
});
