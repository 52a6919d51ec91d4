import { type RefObject, useLayoutEffect } from "react";

const MARGIN = 16;

/**
 * Whenever `moment` changes, scrolls the box to what matches `selector` and to the first marked cell in that.
 * It waits for the next frame, so that a held key costs one layout a frame and not one a step.
 */
export function useReveal(box: RefObject<HTMLElement | null>, moment: unknown, selector: string): void {
  useLayoutEffect(() => {
    const request = requestAnimationFrame(() => {
      const within = box.current;
      // Last first, so that the first wins where not all fit.
      for (const target of [...(within?.querySelectorAll(selector) ?? [])].slice(0, 8).reverse()) {
        reveal(target, within!);
        const cell = target.querySelector(".value-body [data-mark]");
        if (cell) reveal(cell, within!);
      }
    });
    return () => cancelAnimationFrame(request);
  }, [box, moment, selector]);
}

/** `scrollIntoView` would also move the page around the box. */
function reveal(target: Element, box: HTMLElement): void {
  for (let parent = target.parentElement; parent && box.contains(parent); parent = parent.parentElement) {
    if (parent.scrollHeight <= parent.clientHeight && parent.scrollWidth <= parent.clientWidth) continue;
    const [inner, outer] = [target.getBoundingClientRect(), parent.getBoundingClientRect()];
    parent.scrollBy(
      shift(inner.left, inner.right, outer.left, outer.left + parent.clientWidth),
      shift(inner.top, inner.bottom, outer.top, outer.top + parent.clientHeight),
    );
  }
}

/** The least scrolling that shows a span, or its start if it is too long. A span that fills the view stays. */
function shift(start: number, end: number, viewStart: number, viewEnd: number): number {
  if (start >= viewStart === end <= viewEnd) return 0;
  const toStart = start - viewStart - MARGIN;
  const toEnd = end - viewEnd + MARGIN;
  return start < viewStart ? Math.max(toStart, toEnd) : Math.min(toStart, toEnd);
}
