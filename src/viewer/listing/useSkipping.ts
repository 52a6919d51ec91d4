import { useEffect, useLayoutEffect, useRef } from "preact/compat";

/** How long the page must keep its shape before it counts as measured. */
const SETTLE_MS = 150;

/**
 * Lets the browser skip sections that are out of sight, which is what keeps a step cheap in a long lecture.
 * A skipped section keeps its last height, so everything is laid out afresh whenever heights may have changed.
 */
export function useSkipping(shape: unknown[]) {
  const listing = useRef<HTMLDivElement>(null);
  const timer = useRef<number>(undefined);

  const measure = useRef(() => {
    listing.current?.removeAttribute("data-measured");
    clearTimeout(timer.current);
    timer.current = setTimeout(
      () => requestAnimationFrame(() => listing.current?.setAttribute("data-measured", "")),
      SETTLE_MS,
    );
  }).current;

  // eslint-disable-next-line react-hooks/exhaustive-deps -- The caller says what changes the shape.
  useLayoutEffect(measure, shape);
  useEffect(() => {
    let width: number | undefined;
    const resizes = new ResizeObserver(([entry]) => {
      if (width !== undefined && width !== entry!.contentRect.width) requestAnimationFrame(measure);
      width = entry!.contentRect.width;
    });
    resizes.observe(listing.current!);
    // This covers maths too, which brings fonts of its own.
    document.fonts.addEventListener("loadingdone", measure);
    return () => {
      resizes.disconnect();
      document.fonts.removeEventListener("loadingdone", measure);
    };
  }, [measure]);
  return listing;
}
