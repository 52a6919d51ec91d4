import { type RefObject, useEffect, useLayoutEffect, useRef } from "preact/compat";
import type { Position } from "../model/stepping/navigation.js";

/** Steps closer together than this come from a held key, which gliding would lag behind. */
const HURRIED_MS = 220;

/** Keeps the marked line, or else the current one, in view whenever the position changes. */
export function useFollow(
  scroller: RefObject<HTMLElement | null>,
  position: Position,
  printing: boolean,
): void {
  const step = useRef(position.step);
  const following = useRef(true);
  const lastMove = useRef(-Infinity);

  useLayoutEffect(() => {
    const now = performance.now();
    const calm = now - lastMove.current > HURRIED_MS && !matchMedia("(prefers-reduced-motion)").matches;
    following.current = true;
    lastMove.current = now;
    step.current = position.step;
    if (!printing) bringIntoView(scroller.current!, position.step, calm);
  }, [scroller, position, printing]);

  // Fonts, maths and charts arrive late and push the line away. Follow it until the reader scrolls.
  useEffect(() => {
    const element = scroller.current!;
    const resizes = new ResizeObserver(
      () => following.current && bringIntoView(element, step.current, false),
    );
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

function bringIntoView(scroller: HTMLElement, step: number, glide: boolean): void {
  // By id, since a selector would search the whole lecture at every step.
  const row = document.getElementById("marked-line") ?? document.getElementById("current-line");
  if (!row) return;
  const view = scroller.getBoundingClientRect();
  const { top, bottom } = extent(row, step, view.height * 0.78);
  const height = bottom - top;
  // The low edge is kept clear: in a hall, heads hide it, and the reader wants to see what comes.
  if (top >= view.top + view.height * 0.04 && bottom <= view.bottom - view.height * 0.18) return;
  const wanted = Math.max(view.height * 0.04, Math.min(view.height * 0.3, (view.height * 0.82 - height) / 2));
  const distance = top - view.top - wanted;
  const behavior = glide && Math.abs(distance) < view.height ? "smooth" : "instant";
  scroller.scrollTo({ top: scroller.scrollTop + distance, behavior });
}

/** What should be in view: the row with what the step has just added, or else as much of the new part as fits. */
function extent(row: HTMLElement, step: number, room: number): { top: number; bottom: number } {
  const whole = row.getBoundingClientRect();
  if (row.id === "marked-line") return whole;
  if (row.parentElement!.matches(".code-cell")) {
    const output = row
      .closest(".listing")!
      .querySelector(`[data-from-step="${step}"]`)
      ?.getBoundingClientRect();
    // The line itself stays in view.
    if (output && output.top > whole.top) return { top: whole.top, bottom: output.bottom };
  }
  if (whole.height <= room) return whole;
  const added = row.matches(".animated")
    ? ".renderings:first-child > .piece:not(.waiting)"
    : ":scope > :is(.question, .failure, .remark)";
  const part = [...row.querySelectorAll(added)].at(-1)?.getBoundingClientRect();
  return part
    ? { top: Math.max(whole.top, Math.min(part.top, part.bottom - room)), bottom: part.bottom }
    : whole;
}
