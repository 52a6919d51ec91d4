/** The system's Firefox, over WebDriver BiDi. Playwright can drive only its own build. */
import { type Browser, launch } from "puppeteer-core";
import { systemFirefox } from "../../scripts/environment.js";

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
