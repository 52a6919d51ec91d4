import { type RefObject, useLayoutEffect, useState } from "preact/compat";

/** An element's size in its own ems; 0 until it is known. It is measured again when its size of `type` changes. */
export function useSize(
  element: RefObject<HTMLElement | null>,
  type: unknown,
): { width: number; height: number } {
  const [width, setWidth] = useState(0);
  const [height, setHeight] = useState(0);
  useLayoutEffect(() => {
    const box = element.current;
    if (!box) return;
    const measure = (): void => {
      const em = parseFloat(getComputedStyle(box).fontSize);
      setWidth(Math.floor((4 * box.clientWidth) / em) / 4);
      setHeight(Math.floor(box.clientHeight / em));
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(box);
    return () => observer.disconnect();
  }, [element, type]);
  return { width, height };
}
