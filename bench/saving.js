// Times saves under `lectrace serve` in Chromium, from writing the file to the frame that shows the change.
// Arguments: the server's address, the lecture's file, the Python for plain runs, and the number of rounds.
import { execFileSync } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { launch } from "./browser.js";

const [address, file, python, rounds] = process.argv.slice(2);
const browser = await launch();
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
let draft = 0;

async function timeSave() {
  const text = `Draft ${++draft}`;
  await page.evaluate(watchFor, text);
  const start = Date.now();
  await writeFile(file, source.replace("Draft 0", text));
  return ((await page.evaluate(() => window.shown)) - start) / 1000;
}

function timePlainRun() {
  const start = Date.now();
  execFileSync(python, [file]);
  return (Date.now() - start) / 1000;
}

// Taking turns spreads the machine's changes of pace over all three.
const times = { plain: [], save: [], again: [] };
let plain = timePlainRun();
for (let round = 0; round < Number(rounds); round++) {
  await sleep((plain + 1) * 1000); // An author's pause, in which the server's spare process gets ready.
  times.plain.push((plain = timePlainRun()));
  times.save.push(await timeSave());
  times.again.push(await timeSave());
}
console.log(JSON.stringify(times));
await browser.close();
