import { useState } from "react";
import type { Label } from "../model/variables/cursor-labels.js";

/** The lowest level used so far. It is never given back, or what stands below would bob from step to step. */
export function useLastLevel(labels: readonly Label[]): number {
  const needed = Math.max(0, ...labels.map(({ level }) => level));
  const [last, setLast] = useState(needed);
  if (needed > last) setLast(needed);
  return last;
}
