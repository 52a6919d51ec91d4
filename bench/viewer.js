// Measures one built site in Chromium, ours or a peer's, and prints JSON.
// Arguments: the site's folder, a lecture's id, and its step count if random jumps are wanted.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { systemChromium } from "../scripts/environment.js";

const [site, lecture, jumpRange] = process.argv.slice(2);
const SAMPLES = 200;
const LOADS = 3;
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

const scripts = new Map();
const server = createServer(async (request, response) => {
  const name = new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
  const body = await readFile(path.join(site, name)).catch(() => undefined);
  if (body && name.endsWith(".js")) scripts.set(name, body);
  response.writeHead(body ? 200 : 404, {
    "content-type": TYPES[path.extname(name)] ?? "application/octet-stream",
  });
  response.end(body);
});
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
const browser = await chromium.launch({
  executablePath: systemChromium(),
  args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
});

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Milliseconds from navigation until the lecture's code is on the page. */
async function open(page, step) {
  const trace = Number(jumpRange) ? lecture : `traces/${lecture}.json`;
  await page.goto(`http://127.0.0.1:${server.address().port}/#/?trace=${trace}&step=${step}`, {
    waitUntil: "commit",
  });
  const shown = () => /def\s+main/.test(document.body?.innerText ?? "") && performance.now();
  return (await page.waitForFunction(shown, null, { timeout: 120_000 })).jsonValue();
}

/** Runs in the page. For each move, the milliseconds until the page has changed and is laid out. */
async function timeMoves({ count, jumpRange }) {
  const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set;
  const times = [];
  for (let move = 1; move <= count; move++) {
    const changed = new Promise((resolve) => {
      const observer = new MutationObserver(() => resolve(observer.disconnect()));
      observer.observe(document.body, {
        subtree: true,
        childList: true,
        attributes: true,
        characterData: true,
      });
    });
    const start = performance.now();
    if (jumpRange) {
      const scrubber = document.querySelector("input[type=range]");
      setValue.call(scrubber, (move * 2654435761) % jumpRange);
      scrubber.dispatchEvent(new Event("input", { bubbles: true }));
    } else {
      const key = { key: "ArrowRight", bubbles: true, cancelable: true };
      document.activeElement.dispatchEvent(new KeyboardEvent("keydown", key));
    }
    await changed;
    document.body.getBoundingClientRect();
    times.push(performance.now() - start);
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done, 16)));
  }
  return times;
}

/** The median move, and all that the main thread does for one on average, painting included. */
async function sample(page, jumpRange) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value *
    1000;
  const before = await busy();
  const times = await page.evaluate(timeMoves, { count: SAMPLES, jumpRange });
  return [median(times), ((await busy()) - before) / SAMPLES];
}

const loads = [];
let page;
const start = Math.max(200, Number(jumpRange) - SAMPLES - 100);
for (let count = 0; count < LOADS; count++) {
  await page?.close();
  page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  loads.push(await open(page, start));
}
await page.waitForLoadState("networkidle");
const result = {
  script: [...scripts.values()].reduce((total, body) => total + gzipSync(body).length, 0),
  first: median(loads),
  step: await sample(page, 0),
  jump: Number(jumpRange) ? await sample(page, Number(jumpRange)) : [],
};
console.log(JSON.stringify(result));
await browser.close();
server.close();
