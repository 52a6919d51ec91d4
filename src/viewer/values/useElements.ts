import { type ReactElement, useState } from "preact/compat";

type Reuse = (key: number, inputs: readonly unknown[], make: () => ReactElement) => ReactElement;

/**
 * For long lists: gives back the element last made for `key` while its `inputs` are the same, and such an element
 * is not compared again. `memo` would do that too, at the price of two more components for every item.
 */
export function useElements(): Reuse {
  return useState((): Reuse => {
    const made = new Map<number, { inputs: readonly unknown[]; element: ReactElement }>();
    return (key, inputs, make) => {
      let last = made.get(key);
      if (!last?.inputs.every((input, at) => input === inputs[at]))
        made.set(key, (last = { inputs, element: make() }));
      return last.element;
    };
  })[0];
}
