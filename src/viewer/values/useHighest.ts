import { useState } from "preact/compat";

/** The most that was needed so far, for one `subject`. Room that is given back makes things bob from step to step. */
export function useHighest(needed: number, subject?: unknown): number {
  const [highest, setHighest] = useState({ needed, subject });
  if (needed <= highest.needed && subject === highest.subject) return highest.needed;
  setHighest({ needed, subject });
  return needed;
}
