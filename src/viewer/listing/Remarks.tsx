/** What the page says about the run itself, among the lines of code. */
import { lazy, Suspense, useSyncExternalStore } from "preact/compat";
import type { Gap } from "../../trace/format.js";
import { Boundary } from "../Boundary.js";
import { getState, subscribe } from "../state/store.js";
import "./remarks.css";

const RunOn = import.meta.env.MODE === "standalone" ? undefined : lazy(() => import("../editing/RunOn.js"));

const LONGEST_PROMPT = 200;
const LEFT_OUT: Record<Gap["kind"], string> = {
  loop: "This loop went on, but the rest of it is not shown step by step",
  calls: "This line’s calls went on, but the rest of them are not shown step by step",
};
const CAUSES: Record<Gap["cause"], string> = {
  passes: "the lecture shows only the first passes",
  limit: "the run is too long",
};

/** It keeps its room after the run has begun, so that the first step moves nothing. */
export function Start({ current }: { current: boolean }) {
  return (
    <p
      className="start"
      id={current ? "current-line" : undefined}
      aria-current={current ? "step" : undefined}
    >
      {current && "Nothing has run yet. The next step runs the first line."}
    </p>
  );
}

/** What a line has left out by a step. An inner loop may have many gaps, and says each thing once. */
export function Gaps({ gaps, step }: { gaps: Gap[]; step: number }) {
  const texts = gaps
    .filter((gap) => gap.step <= step)
    .map(({ kind, cause }) => `${LEFT_OUT[kind]}: ${CAUSES[cause]}.`);
  return (
    <>
      {[...new Set(texts)].map((text) => (
        <p key={text} className="remark" role="note">
          {text}
        </p>
      ))}
    </>
  );
}

/** `hasPrompt` is whether the line's own output, with the prompt, stands above already. */
export function Waiting({ hasPrompt }: { hasPrompt: boolean }) {
  const { open, address } = useSyncExternalStore(subscribe, getState);
  const prompt = !hasPrompt && open?.lecture.printout.lastLine().slice(-LONGEST_PROMPT).trim();
  return (
    <div className="remark" role="note">
      The program waits here for an answer{prompt ? ": " : "."}
      {prompt && <samp>{prompt}</samp>}
      {RunOn && open?.entry.editing && !address.embed && (
        <Boundary what="The field for your answer">
          <Suspense fallback={null}>
            <RunOn open={open} />
          </Suspense>
        </Boundary>
      )}
    </div>
  );
}
