import { useEffect, useRef, useState } from "preact/compat";

/** Draws a spec in an element, and resolves to a function that frees the drawing. */
export type Draw<Spec> = (element: HTMLElement, spec: Spec) => Promise<() => void>;

/**
 * Hands an element to a library that draws in its own time. When a loop changes the spec, the old drawing stays
 * until the new one is ready, and specs that are passed over quickly are never drawn.
 */
export function useDrawing<Spec>(library: { draw: Draw<Spec> } | Error | undefined, spec: Spec) {
  const host = useRef<HTMLDivElement>(null);
  const erase = useRef<() => void>(undefined);
  const [failed, setFailed] = useState<{ spec: Spec; cause: unknown }>();

  useEffect(() => {
    if (!library || library instanceof Error) return;
    let wanted = true;
    const draw = async (): Promise<void> => {
      const container = host.current!.appendChild(document.createElement("div"));
      container.dataset.drawing = "";
      const free = await library.draw(container, spec).catch((cause: unknown) => setFailed({ spec, cause }));
      const remove = (): void => {
        free?.();
        container.remove();
      };
      if (!wanted || !free) return remove();
      erase.current?.();
      erase.current = remove;
      delete container.dataset.drawing;
    };
    const timer = setTimeout(draw, erase.current ? 40 : 0);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [library, spec]);
  useEffect(() => () => erase.current?.(), []);

  return {
    host,
    failure: library instanceof Error ? library : failed?.spec === spec ? failed.cause : undefined,
  };
}
