import { type RefObject, useEffect, useLayoutEffect } from "react";

/** Clear of the edge, and of a name that sticks to the top. */
const MARGIN = { start: 56, end: 16 };
const MAX_TARGETS = 8;

/** Whenever `moment` changes, scrolls the box to what matches `selector` and to the first marked cell in that. */
export function useScrollToChange(
  box: RefObject<HTMLElement | null>,
  moment: unknown,
  selector: string,
): void {
  useLayoutEffect(() => {
    // Waiting for the frame makes a held key cost one layout a frame, not one a step.
    const request = requestAnimationFrame(() => scrollToAll(box.current, selector));
    return () => cancelAnimationFrame(request);
  }, [box, moment, selector]);

  // The box shrinks when a diagram opens above it, and a diagram's parts take a moment to reach their places.
  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const again = (): void => scrollToAll(element, selector);
    const settled = ({ propertyName }: TransitionEvent) => propertyName === "translate" && again();
    const observer = new ResizeObserver(again);
    observer.observe(element);
    element.addEventListener("transitionend", settled);
    return () => {
      observer.disconnect();
      element.removeEventListener("transitionend", settled);
    };
  }, [box, selector]);
}

function scrollToAll(box: HTMLElement | null, selector: string): void {
  if (!box) return;
  // Last first, so that the first wins where not all fit.
  for (const target of [...box.querySelectorAll(selector)].slice(0, MAX_TARGETS).reverse()) {
    scrollTo(target, box);
    const cell = target.querySelector(".value-body [data-mark]");
    if (cell) scrollTo(cell, box);
  }
}

/** `scrollIntoView` would also move the page around the box. */
function scrollTo(target: Element, box: HTMLElement): void {
  for (let parent = target.parentElement; parent && box.contains(parent); parent = parent.parentElement) {
    if (parent.scrollHeight <= parent.clientHeight && parent.scrollWidth <= parent.clientWidth) continue;
    const [inner, outer] = [target.getBoundingClientRect(), parent.getBoundingClientRect()];
    parent.scrollBy(
      shift(inner.left, inner.right, outer.left, outer.left + parent.clientWidth),
      shift(inner.top, inner.bottom, outer.top, outer.top + parent.clientHeight),
    );
  }
}

/** The least scrolling that shows a span, or as much of it as fits. A span that fills the view stays. */
function shift(start: number, end: number, viewStart: number, viewEnd: number): number {
  const spare = Math.max(0, viewEnd - viewStart - (end - start)) / 2;
  const toStart = start - viewStart - Math.min(MARGIN.start, spare);
  const toEnd = end - viewEnd + Math.min(MARGIN.end, spare);
  if (toStart >= 0 === toEnd <= 0) return 0;
  return toStart < 0 ? Math.max(toStart, toEnd) : Math.min(toStart, toEnd);
}
