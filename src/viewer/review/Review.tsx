import type { State } from "../state/store.js";

/** The changes of a pull request, above the lecture in its preview. */
export default function Review({ state }: { state: State }) {
  return <section className="review" aria-label="Changes" hidden={!state.index} />;
}
