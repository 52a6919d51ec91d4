/** The address bar. Only the hash is written: the query may be a signature that the page was served under. */
import { type Address, formatAddress, parseAddress } from "../model/address.js";

/** Safari allows 100 updates in 30 seconds, and a held key makes 30 steps in one. */
const PAUSE_MS = 350;
/** A bare `#name` is an anchor in the lecture's own HTML. */
const ANCHOR = /^#[^/?]+$/;

let waiting: Address | undefined;
let pause: number | undefined;

export function readAddress(): Address {
  return parseAddress(location);
}

export function writeAddress(address: Address, how: "push" | "replace"): void {
  if (how === "push") {
    // The entry being left must hold the step that the reader was on.
    flush();
    write(address, "pushState");
    return;
  }
  waiting = address;
  if (pause === undefined) flush();
}

/** Calls back when the reader changes the address: by Back, by a link, or by typing. */
export function watchAddress(listener: (address: Address) => void): void {
  addEventListener("popstate", () => {
    waiting = undefined;
    if (!ANCHOR.test(location.hash)) listener(readAddress());
  });
  // By now the browser has scrolled to the anchor. Left in the address, it would lose the lecture on a reload.
  addEventListener("hashchange", ({ oldURL }) => {
    if (ANCHOR.test(location.hash)) write(parseAddress(new URL(oldURL)), "replaceState");
  });
  addEventListener("beforeunload", flush);
}

function flush(): void {
  clearTimeout(pause);
  pause = undefined;
  if (waiting && formatAddress(waiting) !== location.hash) {
    write(waiting, "replaceState");
    pause = setTimeout(flush, PAUSE_MS);
  }
  waiting = undefined;
}

function write(address: Address, method: "pushState" | "replaceState"): void {
  try {
    history[method](null, "", formatAddress(address));
  } catch {
    // A sandboxed page may not change its address, and works without.
  }
}
