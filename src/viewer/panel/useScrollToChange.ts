import { type RefObject, useEffect, useEffectEvent, useLayoutEffect } from "preact/compat";

/** Clear of the edge, and of a name that sticks to the top. */
const MARGIN = { start: 56, end: 16, name: 30 };
const MAX_TARGETS = 8;

/**
 * Whenever `moment` changes, unless to `false`, scrolls the box to what matches `selector` and to the first marked
 * cell in that.
 */
export function useScrollToChange(
  box: RefObject<HTMLElement | null>,
  moment: unknown,
  selector: string,
): void {
  const scroll = useEffectEvent(() => scrollToAll(box.current, selector));
  useLayoutEffect(() => {
    if (moment === false) return;
    // Waiting for the frame makes a held key cost one layout a frame, not one a step.
    const request = requestAnimationFrame(() => scroll());
    return () => cancelAnimationFrame(request);
  }, [moment]);

  // The box shrinks when a diagram opens above it, and a diagram's parts take a moment to reach their places.
  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const settled = ({ propertyName }: TransitionEvent) => propertyName === "translate" && scroll();
    const observer = new ResizeObserver(() => scroll());
    observer.observe(element);
    element.addEventListener("transitionend", settled);
    return () => {
      observer.disconnect();
      element.removeEventListener("transitionend", settled);
    };
  }, [box]);
}

function scrollToAll(box: HTMLElement | null, selector: string): void {
  if (!box || (box.scrollHeight <= box.clientHeight && box.scrollWidth <= box.clientWidth)) return;
  // Last first, so that the first wins where not all fit.
  for (const target of [...box.querySelectorAll(selector)].slice(0, MAX_TARGETS).reverse()) {
    scrollTo(target, box);
    const cell = target.querySelector(".value-body [data-mark]");
    if (cell) scrollTo(cell, box);
  }
}

/** `scrollIntoView` would also move the page around the box. */
function scrollTo(target: Element, box: HTMLElement): void {
  const [inner, outer] = [target.getBoundingClientRect(), box.getBoundingClientRect()];
  const across = shift(inner.left, inner.right, outer.left, outer.left + box.clientWidth);
  const down = shift(inner.top, inner.bottom, outer.top, outer.top + box.clientHeight);
  if (across || down) box.scrollBy(across, down);
}

/** The least scrolling that shows a span, or as much of it as fits. A span that fills the view stays. */
function shift(start: number, end: number, viewStart: number, viewEnd: number): number {
  // What is in view already stays put, however near the edge.
  if (
    start >= viewStart &&
    end <= viewEnd + 1 &&
    (start >= viewStart + MARGIN.name || end - start > MARGIN.start)
  )
    return 0;
  const spare = Math.max(0, viewEnd - viewStart - (end - start)) / 2;
  const toStart = start - viewStart - Math.min(MARGIN.start, spare);
  const toEnd = end - viewEnd + Math.min(MARGIN.end, spare);
  if (toStart >= 0 === toEnd <= 0) return 0;
  return toStart < 0 ? Math.max(toStart, toEnd) : Math.min(toStart, toEnd);
}
