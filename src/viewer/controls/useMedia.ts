import { useEffect, useLayoutEffect, useState } from "preact/compat";
import { flushSync } from "preact/compat";

export function useMedia(query: string): boolean {
  const [matches, setMatches] = useState(() => matchMedia(query).matches);
  useEffect(() => {
    const list = matchMedia(query);
    // Printing changes the width for a moment, which is no reason to rearrange the page.
    const read = () => matchMedia("print").matches || setMatches(list.matches);
    list.addEventListener("change", read);
    return () => list.removeEventListener("change", read);
  }, [query]);
  return matches;
}

/** True while the page is laid out for paper. The browser does not wait, so the change is drawn at once. */
export function usePrinting(): boolean {
  const [printing, setPrinting] = useState(() => matchMedia("print").matches);
  useLayoutEffect(() => {
    const ending = new AbortController();
    const listen = (target: EventTarget, name: string, read: () => boolean) =>
      target.addEventListener(name, () => flushSync(() => setPrinting(read())), { signal: ending.signal });
    const paper = matchMedia("print");
    // A print preview lays the page out several times, and is on screen in between.
    let inDialog = false;
    listen(window, "beforeprint", () => (inDialog = true));
    listen(window, "afterprint", () => ((inDialog = false), paper.matches));
    listen(paper, "change", () => inDialog || paper.matches);
    return () => ending.abort();
  }, []);
  return printing;
}
