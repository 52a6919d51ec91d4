import { X } from "lucide-preact";
import { useState } from "preact/compat";
import type { Failure } from "../trace/format.js";
import { IconButton } from "./controls/IconButton.js";
import { FailureReport } from "./FailureReport.js";
import { type Live, type Open, take } from "./state/store.js";

interface Props {
  live: Live | "lost";
  open: Open | undefined;
  step: number;
}

/** What `lectrace serve` has to say, laid over the open lecture. The sidebar marks other lectures' mistakes. */
export function LiveStatus({ live, open, step }: Props) {
  if (live === "lost") {
    return (
      <div className="live">
        <p role="status">lectrace serve has stopped. The page goes on updating when it is back.</p>
      </div>
    );
  }
  const { pending, total, problems } = live;
  const problem =
    problems.find((each) => each.id === undefined) ?? problems.find((each) => each.id === open?.entry.id);
  return (
    <div className="live">
      {pending.length > 0 && (
        <p role="status">
          <progress
            aria-label="Lectures traced"
            value={total > 1 ? total - pending.length : undefined}
            max={total}
          />
          Tracing {pending[0]!.id}
          {pending.length > 1 && ` and ${pending.length - 1} more`}…
        </p>
      )}
      {problem && <Problem key={textOf(problem)} problem={problem} open={open} step={step} />}
    </div>
  );
}

/** Once closed, it stays so until the mistake is another. */
function Problem({ problem, open, step }: Omit<Props, "live"> & { problem: Failure }) {
  const [closed, setClosed] = useState(false);
  const own = open?.lecture.trace.error;
  // Only the server's message has the advice for the author.
  const onPage = own !== undefined && textOf({ ...own, message: problem.message }) === textOf(problem);
  // The page itself reports the failure at the last step.
  const isCopy = onPage && step >= open!.lecture.replay.length - 1;
  const advice = isCopy && problem.message.slice(own.message.length).replace(/^\.\s*/, "");
  if (closed || (isCopy && !advice)) return null;
  return (
    <div className="problem">
      {advice ? (
        <div className="failure">
          <p>{advice}</p>
        </div>
      ) : (
        <FailureReport failure={problem} />
      )}
      <div>
        {onPage && !isCopy && (
          <button className="show" onClick={() => take("last")}>
            Go to the error
          </button>
        )}
        <IconButton icon={X} binding={{ name: "Close", keys: [] }} onClick={() => setClosed(true)} />
      </div>
    </div>
  );
}

function textOf({ type, message, file, cell, line }: Failure): string {
  return JSON.stringify([type, message, file, cell, line]);
}
