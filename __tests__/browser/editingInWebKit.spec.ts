import { openWebKit, WEBKIT } from "../support/webkit.js";
import { ALL_REFUSED, PATIENTLY, reachingOut, test } from "./editingFixture.js";
import { expect } from "./fixtures.js";

test.skip(!WEBKIT, "WebKit is not installed");

test("in WebKit, edits run in the sandbox and ask", async ({ site, outsider }) => {
  test.setTimeout(300_000);
  const tab = await openWebKit();
  try {
    const textOf = (selector: string) =>
      expect.poll(() => tab.evaluate((one) => document.querySelector(one)?.textContent, selector), PATIENTLY);
    await tab.resize(1024, 768);
    await tab.goto(`${site.url}#/?trace=guess&animate=0`);
    await textOf(".edit").toBe("Edit");
    await tab.click(".edit");
    await textOf(".cm-content").toContain("import random");
    await textOf(".run-status").toContain("Ready");
    // On a busy machine, the first keys that the driver sends sometimes start no run.
    await expect(async () => {
      await tab.click(".cm-content");
      await tab.press("Control", "Enter");
      const status = () => tab.evaluate((one) => document.querySelector(one)?.textContent, ".run-status");
      await expect.poll(status, { timeout: 15_000 }).toContain("waiting for your answer");
    }).toPass(PATIENTLY);
    await textOf(".asking samp").toBe("Your name?");
    await tab.type("Grace");
    await tab.press("Enter");
    await textOf(".asking samp").toBe("Your guess?");
    await tab.press("Enter");
    await textOf('[role="log"]').toContain("Grace is right");

    await tab.click(".cm-content");
    await tab.press("Control", "a");
    await tab.evaluate((text) => document.execCommand("insertText", false, text), reachingOut(outsider.url));
    await textOf(".cm-content").toContain(outsider.url);
    await tab.press("Control", "Enter");
    await textOf('[role="log"]').toBe(ALL_REFUSED);
    expect(outsider.requests).toEqual([]);
  } finally {
    await tab.close();
  }
});
