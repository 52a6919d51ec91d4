import { type KeyboardEvent, type RefObject, useLayoutEffect } from "preact/compat";
import { take } from "../state/store.js";
import { moveOf, steppedByLetter } from "./commands.js";

/**
 * For a field that stepping leads to. It takes the focus for each `subject`, and gives it back to the page.
 * The handler that is returned keeps the stepping keys working in it.
 */
export function useStepField(
  field: RefObject<HTMLInputElement | HTMLTextAreaElement | null>,
  subject: unknown,
): (event: KeyboardEvent) => void {
  useLayoutEffect(() => {
    const element = field.current!;
    // Not where a keyboard would cover the code, nor where the next L would be typed in, nor from a host page.
    const wanted = document.hasFocus() && !steppedByLetter() && !matchMedia("(pointer: coarse)").matches;
    if (wanted && !document.activeElement?.matches("input")) element.focus({ preventScroll: true });
    return () => {
      if (document.activeElement === element) element.closest("main")!.focus({ preventScroll: true });
    };
  }, [field, subject]);

  return (event) => {
    if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Escape") return field.current!.closest("main")!.focus({ preventScroll: true });
    // A clicker works as ever. The arrows and Space do too, until there is a text to edit.
    const steps = event.key.startsWith("Page") || (!field.current!.value && !/^\S$/.test(event.key));
    const how = steps && moveOf(event);
    if (!how) return;
    event.preventDefault();
    take(how);
  };
}
