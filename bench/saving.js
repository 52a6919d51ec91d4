// Times saves under `lectrace serve` in Chromium, from writing the file to the frame that shows the change.
// Arguments: the server's address, the lecture's file, how many saves, and the seconds to pause before each.
import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "@playwright/test";
import { systemChromium } from "../scripts/environment.js";

const [address, file, saves, pause] = process.argv.slice(2);
const browser = await chromium.launch({
  executablePath: systemChromium(),
  args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
});
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
await page.goto(`${address}#/?trace=${path.parse(file).name}&step=4`);
await page.getByText("Draft 0").first().waitFor({ timeout: 120_000 });

/** Runs in the page. `window.shown` becomes the time at which the text has been painted. */
function watchFor(text) {
  window.shown = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!document.body.textContent.includes(text)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(Date.now())));
    });
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
  });
}

const source = await readFile(file, "utf8");
const seconds = [];
for (let save = 1; save <= Number(saves); save++) {
  await sleep(Number(pause) * 1000);
  await page.evaluate(watchFor, `Draft ${save}`);
  const start = Date.now();
  await writeFile(file, source.replace("Draft 0", `Draft ${save}`));
  seconds.push(((await page.evaluate(() => window.shown)) - start) / 1000);
}
console.log(JSON.stringify(seconds));
await browser.close();
