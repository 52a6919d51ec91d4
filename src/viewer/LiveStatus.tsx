import { FailureReport } from "./FailureReport.js";
import type { Live } from "./state/store.js";

/** What `lectrace serve` has to say, laid over the lecture `id`. The sidebar marks other lectures' mistakes. */
export function LiveStatus({ live, id }: { live: Live | "lost"; id: string | undefined }) {
  if (live === "lost") {
    return (
      <div className="live">
        <p role="status">lectrace serve has stopped. The page goes on updating when it is back.</p>
      </div>
    );
  }
  const { pending, total, problems } = live;
  const problem = problems.find((each) => each.id === undefined) ?? problems.find((each) => each.id === id);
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
      {problem && <FailureReport failure={problem} />}
    </div>
  );
}
