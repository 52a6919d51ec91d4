// Measures editing in one built site in Chromium, and prints JSON.
// Arguments: the site's folder, a lecture's id, and a command to time in turn with each run.
import { spawnSync } from "node:child_process";
import { launch, serve } from "./browser.js";

const [site, lecture, command, ...words] = process.argv.slice(2);
const RUNS = 7;

const { origin, served, gzipped } = await serve(site, { "cache-control": "max-age=600" });
const browser = await launch();

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** Runs in the page. The milliseconds from Run until the edited run has been painted. */
async function timeRun() {
  const status = document.querySelector(".run-status");
  const ended = new Promise((resolve, reject) => {
    const observer = new MutationObserver(() => {
      if (status.textContent === "Running…") return;
      observer.disconnect();
      if (/^Ran in|waiting for your answer/.test(status.textContent)) resolve();
      else reject(new Error(status.textContent));
    });
    observer.observe(status, { subtree: true, childList: true, characterData: true });
  });
  const start = performance.now();
  document.querySelector(".editor .primary").click();
  await ended;
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  return performance.now() - start;
}

const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
const ready = () => page.locator('[data-python="ready"]').waitFor({ state: "attached", timeout: 120_000 });
await page.goto(`${origin}/#/?trace=${lecture}&step=10`, {
  waitUntil: "networkidle",
});
const before = gzipped(/^\/editing\/|\/(Editing|sandbox)-/);
served.clear();
const start = await timed(() => page.getByRole("button", { name: "Edit" }).click().then(ready));

const [runs, natives, spares] = [[], [], []];
for (let count = 0; count < RUNS; count++) {
  natives.push(await timed(() => spawnSync(command, words)));
  await page.getByRole("textbox", { name: "Source" }).press("Control+End");
  await page.keyboard.type("#");
  runs.push(await page.evaluate(timeRun));
  // From then on, a lecture that asks for input runs through.
  const given = page.getByRole("button", { name: "Use the lecture’s answers" });
  if (await given.isVisible()) await given.click().then(() => page.getByText(/^Ran in/).waitFor());
  spares.push(await timed(ready));
}
await page.getByRole("button", { name: "First difference" }).click();
await page.getByText("the same as the lecture’s").waitFor();
console.log(
  JSON.stringify({
    before,
    editor: gzipped(/^\/assets\/.*\.(js|css|html)$/),
    download: gzipped(/./),
    start,
    spare: median(spares),
    first: runs[0],
    run: median(runs),
    native: median(natives),
  }),
);
await browser.close();
