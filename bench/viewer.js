// Measures one built site in Chromium, ours or a peer's, and prints JSON.
// Arguments: the site's folder, a lecture's id, and its step count if random jumps are wanted.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { systemChromium } from "../scripts/environment.js";

const [site, lecture, jumpRange] = process.argv.slice(2);
const SAMPLES = 100;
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

const quantile = (numbers, share) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length * share)];

/** Milliseconds from navigation until the lecture's code is on the page. */
async function open(page, step) {
  const trace = Number(jumpRange) ? lecture : `traces/${lecture}.json`;
  await page.goto(`http://127.0.0.1:${server.address().port}/#/?trace=${trace}&step=${step}`, {
    waitUntil: "commit",
  });
  const shown = () => /def\s+main/.test(document.body?.innerText ?? "") && performance.now();
  return (await page.waitForFunction(shown, null, { timeout: 120_000 })).jsonValue();
}

/** The main thread's busy time (script, style, layout and paint) for each action, up to the frame that shows it. */
async function sample(page, action) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable");
  const busy = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value *
    1000;
  const times = [];
  for (let count = 0; count < SAMPLES; count++) {
    const before = await busy();
    await action(count);
    await page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    times.push((await busy()) - before);
  }
  return times;
}

const loads = [];
let page;
const start = Math.max(300, Number(jumpRange) - 200) - 100;
for (let count = 0; count < LOADS; count++) {
  await page?.close();
  page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  loads.push(await open(page, start));
}
await page.waitForLoadState("networkidle");
const steps = await sample(page, () => page.keyboard.press("ArrowRight"));
await page.waitForURL(new RegExp(`step=${start + SAMPLES}\\b`), { waitUntil: "commit" });

const result = {
  script: [...scripts.values()].reduce((total, body) => total + gzipSync(body).length, 0),
  first: quantile(loads, 0.5),
  step: quantile(steps, 0.5),
  slowStep: quantile(steps, 0.95),
};
if (Number(jumpRange)) {
  const scattered = (count) => ((count + 1) * 2654435761) % Number(jumpRange);
  const jump = (count) =>
    page.evaluate((hash) => (location.hash = hash), `#/?trace=${lecture}&step=${scattered(count)}`);
  result.jump = quantile(await sample(page, jump), 0.5);
}
console.log(JSON.stringify(result));
await browser.close();
server.close();
