import { defineConfig } from "@playwright/test";
import { headlessChromium } from "./scripts/environment.js";

export default defineConfig({
  testDir: "__tests__/browser",
  testMatch: "*.spec.ts",
  workers: 2,
  timeout: 60_000,
  expect: { timeout: 10_000 },
  // Three browsers share the cores with the other tests. A test that passes only then is listed as flaky.
  retries: process.env.CI ? 2 : 0,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    viewport: { width: 1440, height: 900 },
    reducedMotion: "reduce",
    launchOptions: {
      executablePath: headlessChromium(),
      // The headless shell would round the widths of letters, which the whole browser does not.
      args: ["--disable-quic", "--disable-gpu", "--font-render-hinting=none"],
    },
  },
});
