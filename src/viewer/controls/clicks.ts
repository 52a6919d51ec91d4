import type { MouseEvent } from "preact/compat";

/** Handles a click on a link, but leaves "open in a new tab" and its kin to the browser. */
export function onPlainClick(act: () => void) {
  return (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    act();
  };
}
