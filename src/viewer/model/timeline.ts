/** Things that take one another's place as the run goes on. */
import { lastAtOrBefore } from "../../trace/bisect.js";

export interface Timeline<Item> {
  steps: number[];
  items: Item[];
}

/** Which item shows at a step: the latest, or the first before there is any, so that its place is kept. */
export function shownAt(timeline: Timeline<unknown>, step: number): number {
  return Math.max(0, lastAtOrBefore(timeline.steps, step));
}

/** The items that a reader can see, each with its step. Of several that one step makes, only the last shows. */
export function everShown<Item>({ steps, items }: Timeline<Item>): { step: number; item: Item }[] {
  return items.flatMap((item, at) => (steps[at] === steps[at + 1] ? [] : { step: steps[at]!, item }));
}
