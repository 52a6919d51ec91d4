import { type RefObject, useLayoutEffect } from "preact/compat";
import { take } from "../state/store.js";
import { scrollsSideways } from "./commands.js";

const LEAST_PIXELS = 45;
const MOST_MS = 800;

/** A swipe to the left goes on and one to the right goes back, unless it begins on something that moves itself. */
export function useSwipe(area: RefObject<HTMLElement | null>): void {
  useLayoutEffect(() => {
    const element = area.current!;
    let start: { x: number; y: number; time: number } | undefined;
    const begin = ({ touches, target, timeStamp }: TouchEvent): void => {
      const zoomed = (visualViewport?.scale ?? 1) > 1.05;
      const free = touches.length === 1 && !zoomed && !takesDrags(target as Element, element);
      start = free ? { x: touches[0]!.clientX, y: touches[0]!.clientY, time: timeStamp } : undefined;
    };
    const end = ({ changedTouches, timeStamp }: TouchEvent): void => {
      if (!start || timeStamp - start.time > MOST_MS) return;
      const across = changedTouches[0]!.clientX - start.x;
      const down = changedTouches[0]!.clientY - start.y;
      if (Math.abs(across) > Math.max(LEAST_PIXELS, 2 * Math.abs(down)))
        take(across < 0 ? "next" : "previous");
    };
    element.addEventListener("touchstart", begin, { passive: true });
    element.addEventListener("touchend", end, { passive: true });
    return () => {
      element.removeEventListener("touchstart", begin);
      element.removeEventListener("touchend", end);
    };
  }, [area]);
}

function takesDrags(target: Element, area: Element): boolean {
  for (let element = target; element !== area; element = element.parentElement!)
    if (element.matches("video, input, canvas") || scrollsSideways(element)) return true;
  return false;
}
