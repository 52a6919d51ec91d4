/** The system's Firefox, over WebDriver BiDi. Playwright can drive only its own build. */
import { type Browser, launch } from "puppeteer-core";
import { systemFirefox } from "../../scripts/environment.js";
import type { Tab } from "./tab.js";

/** Undefined if there is none, and then its tests are skipped. */
export const FIREFOX: string | undefined = systemFirefox();

export function launchFirefox(): Promise<Browser> {
  return launch({
    browser: "firefox",
    executablePath: FIREFOX,
    defaultViewport: { width: 1440, height: 900 },
    timeout: 120_000,
    extraPrefsFirefox: {
      "app.update.enabled": false,
      "datareporting.policy.dataSubmissionEnabled": false,
      "toolkit.telemetry.enabled": false,
      "network.captive-portal-service.enabled": false,
      "network.connectivity-service.enabled": false,
      // Tests name loopback by its number, so they need no look-ups, and Firefox then reaches nothing else.
      "network.dns.disabled": true,
    },
  });
}

export async function openFirefox(): Promise<Tab> {
  const browser = await launchFirefox();
  const page = await browser.newPage();
  return {
    goto: (url) => page.goto(url),
    evaluate: (script, argument) => page.evaluate(script as never, argument) as never,
    async press(...keys) {
      for (const key of keys) await page.keyboard.down(key);
      for (const key of keys.toReversed()) await page.keyboard.up(key);
    },
    type: (text) => page.keyboard.type(text),
    click: (selector) => page.click(selector),
    resize: (width, height) => page.setViewport({ width, height }),
    screenshot: () => page.screenshot(),
    close: () => browser.close(),
  };
}
