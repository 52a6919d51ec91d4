import { type RefObject, useEffect, useLayoutEffect, useRef } from "react";

/** Steps closer together than this come from a held key, which gliding would lag behind. */
const HURRIED_MS = 220;

/** Keeps the marked line, or else the current one, in view whenever `place` changes. */
export function useFollow(scroller: RefObject<HTMLElement | null>, place: unknown): void {
  const following = useRef(true);
  const lastMove = useRef(-Infinity);

  useLayoutEffect(() => {
    const now = performance.now();
    const calm = now - lastMove.current > HURRIED_MS && !matchMedia("(prefers-reduced-motion)").matches;
    following.current = true;
    lastMove.current = now;
    bringIntoView(scroller.current!, calm);
  }, [scroller, place]);

  // Fonts, maths and charts arrive late and push the line away. Follow it until the reader scrolls.
  useEffect(() => {
    const element = scroller.current!;
    const resizes = new ResizeObserver(() => following.current && bringIntoView(element, false));
    resizes.observe(element);
    resizes.observe(element.firstElementChild!);
    const ending = new AbortController();
    for (const name of ["wheel", "touchmove", "pointerdown", "keydown"])
      element.addEventListener(name, () => (following.current = false), {
        passive: true,
        signal: ending.signal,
      });
    return () => {
      resizes.disconnect();
      ending.abort();
    };
  }, [scroller]);
}

function bringIntoView(scroller: HTMLElement, glide: boolean): void {
  // By id, since a selector would search the whole lecture at every step.
  const row = document.getElementById("marked-line") ?? document.getElementById("current-line");
  if (!row) return;
  const view = scroller.getBoundingClientRect();
  const { top, bottom, height } = row.getBoundingClientRect();
  // The low edge is kept clear: in a hall, heads hide it, and the reader wants to see what comes.
  if (top >= view.top + view.height * 0.04 && bottom <= view.bottom - view.height * 0.18) return;
  const wanted = Math.max(view.height * 0.04, Math.min(view.height * 0.3, (view.height * 0.82 - height) / 2));
  const distance = top - view.top - wanted;
  const behavior = glide && Math.abs(distance) < view.height ? "smooth" : "instant";
  scroller.scrollTo({ top: scroller.scrollTop + distance, behavior });
}
