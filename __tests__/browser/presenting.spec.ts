import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { lectrace } from "../support/python.js";
import { AT, STEPPING, test } from "./course.js";
import { expect, expectStep, open } from "./fixtures.js";

async function present(page: Page): Promise<Page> {
  const [presenter] = await Promise.all([page.waitForEvent("popup"), page.keyboard.press("p")]);
  return presenter;
}

test("the presenter's window has the notes and the next line, and either window leads", async ({
  page,
  site,
}) => {
  await open(page, site, STEPPING, 1);
  const presenter = await present(page);
  await expect(presenter.getByLabel("Current notes")).toContainText("Welcome everyone.");
  await expect(presenter.getByLabel("Coming notes")).toContainText("Ask for questions.");
  await expect(presenter.getByRole("region", { name: "Next" })).toContainText("Recursion");

  await presenter.keyboard.press("l");
  await expectStep(page, AT.recursion);
  await expect(presenter.getByRole("region", { name: "Next" })).toContainText("result = factorial(3)");
  await page.keyboard.press("End");
  await expectStep(presenter, AT.last);

  await page.reload();
  await page.getByRole("navigation").getByRole("link", { name: "A page" }).click();
  await expect(presenter).toHaveTitle(/A page/);
});

test("the timer runs, pauses and starts again", async ({ page, site }) => {
  await page.clock.install();
  await open(page, site, STEPPING, 0, "&presenter=1");
  const timer = page.getByRole("timer");
  await expect(timer).toBeVisible();
  await page.clock.fastForward("10:00");
  await expect(timer).toHaveText(/^10:/);
  await page.getByRole("button", { name: "Pause the timer" }).click();
  await page.clock.fastForward("10:00");
  await page.getByRole("button", { name: "Resume the timer" }).click();
  await page.clock.fastForward("05:00");
  await expect(timer).toHaveText(/^15:/);
  await page.getByRole("button", { name: "Reset the timer" }).click();
  await expect(timer).toHaveText(/^0:/);
});

test("an export can be presented from disk", async ({ page, site }) => {
  const file = path.join(site.course, "talk.html");
  expect(lectrace(site.course, "export", "--from-site", "_site", "--only", STEPPING, "-o", file).status).toBe(
    0,
  );
  await page.goto(pathToFileURL(file).href);
  await expectStep(page, 0);
  const presenter = await present(page);
  await presenter.getByRole("button", { name: "Next step" }).click();
  await expectStep(page, 1);
  await page.keyboard.press("l");
  await expectStep(presenter, 2);
});
