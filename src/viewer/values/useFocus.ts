import { useState } from "preact/compat";

/** The place of the latest change. A folded display stays open there after the mark has gone, or it would flicker. */
export function useFocus(changed = -1): number {
  const [focus, setFocus] = useState(changed);
  if (changed >= 0 && changed !== focus) setFocus(changed);
  return changed >= 0 ? changed : focus;
}
