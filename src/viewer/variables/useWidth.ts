import { type RefObject, useLayoutEffect, useState } from "react";

/** An element's width in its own ems; 0 until it is known. It is measured again when `type`, its size of type, changes. */
export function useWidth(element: RefObject<HTMLElement | null>, type: unknown): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const box = element.current;
    if (!box) return;
    const measure = (): void =>
      setWidth(Math.floor((4 * box.clientWidth) / parseFloat(getComputedStyle(box).fontSize)) / 4);
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(box);
    return () => observer.disconnect();
  }, [element, type]);
  return width;
}
