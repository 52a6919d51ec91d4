import { FIREFOX, launchFirefox } from "../support/firefox.js";
import { ALL_REFUSED, PATIENTLY, reachingOut, test } from "./editingFixture.js";
import { expect } from "./fixtures.js";

test.skip(!FIREFOX, "Firefox is not installed");

test("in Firefox, edits run in the sandbox, ask, stop and survive a reload", async ({ site, outsider }) => {
  test.setTimeout(300_000);
  const browser = await launchFirefox();
  try {
    const page = await browser.newPage();
    const textOf = (selector: string) =>
      expect.poll(
        () => page.evaluate((one) => document.querySelector(one)?.textContent, selector),
        PATIENTLY,
      );
    const click = (name: string) => page.locator(`::-p-xpath(//button[normalize-space()="${name}"])`).click();
    const python = (state: string) => page.waitForSelector(`[data-python="${state}"]`, PATIENTLY);
    const withControl = async (key: "a" | "Enter"): Promise<void> => {
      await page.keyboard.down("Control");
      await page.keyboard.press(key);
      await page.keyboard.up("Control");
    };
    const run = async (code: string): Promise<void> => {
      await page.click(".cm-content");
      await withControl("a");
      await page.evaluate((text) => {
        const event = new ClipboardEvent("paste", { bubbles: true, cancelable: true });
        Object.defineProperty(event, "clipboardData", { value: { getData: () => text } });
        document.activeElement!.dispatchEvent(event);
      }, code);
      await python("ready");
      await withControl("Enter");
    };

    await page.goto(`${site.url}#/?trace=guess&animate=0`);
    await click("Edit");
    await python("ready");
    await click("Run");
    await textOf(".asking samp").toBe("Your name?");
    await page.keyboard.type("Grace\n");
    await textOf(".asking samp").toBe("Your guess?");
    await page.keyboard.press("Enter");
    await textOf('[role="log"]').toContain("Grace is right");
    await textOf(".run-bar").toContain("Edited run");

    await run(reachingOut(outsider.url));
    await textOf('[role="log"]').toBe(ALL_REFUSED);
    await run(`import lectrace\nlectrace.text("![](${outsider.url}/image) drawn")\nprint(drawn)\n`);
    await textOf(".has-error").toBe("print(drawn)");

    await run('print("begun")\nsum(iter(int, 1))\n');
    await python("starting");
    await python("ready");
    await click("Stop");
    await textOf(".run-status").toContain("Stopped");
    await textOf('[role="log"]').toBe("begun\n");

    await run(
      "class Ring:\n    def __repr__(self):\n        return repr(self)\nring = Ring()\nprint('whole')\n",
    );
    await textOf('[role="log"]').toBe("whole\n");
    await page.reload();
    await textOf(".cm-content").toContain("class Ring");
    await click("Reset");
    await textOf(".cm-content").toContain("import random");
    expect(outsider.requests).toEqual([]);
  } finally {
    await browser.close();
  }
});
