// Measures the viewers of built sites in Chromium, taking turns between them, and prints JSON.
// The argument is a JSON list of { site, trace, steps, jumps }: a site's folder, the lecture as its
// address names it, its step count, and whether it has a scrubber to jump with.
import { launch, serve } from "./browser.js";

/** Each turn starts at another place, evenly spread over the lecture. */
const TURNS = 8;
const MOVES_PER_TURN = 25;

const browser = await launch();

/** Runs in the page. Presses the arrow key `count` times, or goes to each of `targets`: a step, or an address. */
async function move({ count, targets }) {
  const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set;
  const scrubber = document.querySelector("input[type=range]");
  let onChange;
  const observer = new MutationObserver(() => onChange());
  observer.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
  for (const target of targets ?? Array.from({ length: count })) {
    const changed = new Promise((resolve) => (onChange = resolve));
    if (typeof target === "string") location.hash = target;
    else if (typeof target === "number") {
      setValue.call(scrubber, target);
      scrubber.dispatchEvent(new Event("input", { bubbles: true }));
    } else {
      const key = { key: "ArrowRight", bubbles: true, cancelable: true };
      document.activeElement.dispatchEvent(new KeyboardEvent("keydown", key));
    }
    // Each move is painted before the next, at about the pace of a held key.
    await changed;
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted, 25)));
  }
  observer.disconnect();
}

async function open({ site, trace, steps, jumps }) {
  const { origin, gzipped } = await serve(site);
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const session = await page.context().newCDPSession(page);
  // The thread's own clock leaves out the time that other processes take from it.
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return metrics.find(({ name }) => name === "ThreadTime").value * 1000;
  };
  const address = (step) => `#/?trace=${trace}&step=${step}`;
  await page.goto(`${origin}/${address(0)}`);
  await page.waitForFunction(() => /def\s+main/.test(document.body.innerText), null, { timeout: 120_000 });
  await page.waitForLoadState("networkidle");
  const script = gzipped(/\.js$/);

  /** Lets scrolling, transitions and a delayed change of the address come to their end. */
  const settle = () => page.waitForTimeout(400);
  const cost = async (moves) => {
    const before = await busy();
    await page.evaluate(move, moves);
    await settle();
    return ((await busy()) - before) / MOVES_PER_TURN;
  };
  const takeTurn = async (turn) => {
    const start = Math.floor(((turn + 0.5) / TURNS) * (steps - MOVES_PER_TURN));
    await page.evaluate(move, { targets: [address(start)] });
    await settle();
    const step = await cost({ count: MOVES_PER_TURN });
    // A viewer that dropped keys would look fast.
    const reached = Number(/step=(\d+)/.exec(await page.evaluate(() => location.hash))?.[1]);
    if (reached - start < 0.8 * MOVES_PER_TURN || !reached)
      throw new Error(`${MOVES_PER_TURN} keys led from step ${start} to ${reached} in ${site}`);
    const targets = Array.from(
      { length: MOVES_PER_TURN },
      (_, at) => ((turn * MOVES_PER_TURN + at + 1) * 2654435761) % steps,
    );
    return { step, jump: jumps ? await cost({ targets }) : undefined };
  };
  return { script, jumps, takeTurn, turns: [] };
}

const viewers = [];
for (const site of JSON.parse(process.argv[2])) viewers.push(await open(site));
for (let turn = 0; turn < TURNS; turn++)
  for (const viewer of viewers) viewer.turns.push(await viewer.takeTurn(turn));
await browser.close();

const mean = (turns, kind) => turns.reduce((total, turn) => total + turn[kind], 0) / turns.length;
const results = viewers.map(({ script, jumps, turns }) => ({
  script,
  step: mean(turns, "step"),
  jump: jumps ? mean(turns, "jump") : null,
}));
console.log(JSON.stringify(results));
