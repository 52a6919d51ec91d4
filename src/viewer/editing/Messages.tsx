import { useMemo } from "react";
import { fingerprint, isEmpty } from "./drafts.js";
import type { Place, Session, Status } from "./session.js";

interface Props {
  session: Session;
  status: Status;
}

/** Above the code: what the reader should know about where it came from. */
export function DraftNotice({ session, status: { draft, isSaved } }: Props) {
  const base = useMemo(() => fingerprint(session.original), [session]);
  const warnings = [
    draft.fromLink && "This code came from a link, not from the teacher. Read it before you run it.",
    !isEmpty(draft.changes) &&
      draft.base !== base &&
      "The lecture has changed since you edited it. Reset brings the new one.",
    !isSaved && "This browser does not keep your edits. Download them before you leave.",
  ].filter(Boolean);
  const offersEarlier = draft.earlier && (draft.fromLink || isEmpty(draft.changes));
  if (warnings.length === 0 && !offersEarlier) return null;
  return (
    <p className={`draft-notice ${warnings.length > 0 ? "warns" : ""}`} role="note">
      {warnings.join(" ")}{" "}
      {offersEarlier && <button onClick={() => session.restoreEarlier()}>Bring my changes back</button>}
    </p>
  );
}

/** Below the code: what Python is doing, or how the run went. */
export function Progress({ session, status, onGo }: Props & { onGo: (place: Place) => void }) {
  const { readiness, activity, problems, tried, fault } = status;
  const trouble = fault ?? (readiness instanceof Error && `${readiness.message} Run tries again.`);
  const error = !activity && !hasChanged(status) && problems.find(({ severity }) => severity === "error");
  const isFirstStart = readiness === "starting" && !tried && !activity;
  return (
    <div
      className="run-status"
      role="status"
      data-python={typeof readiness === "string" ? readiness : undefined}
    >
      {trouble ? (
        <span className="error">{trouble}</span>
      ) : typeof readiness === "number" || isFirstStart ? (
        <>
          <progress
            aria-label="Loading Python"
            value={typeof readiness === "number" ? readiness : undefined}
          />
          {isFirstStart ? "Starting Python…" : "Downloading Python…"}
        </>
      ) : error && error.line > 0 && Object.hasOwn(session.original, error.file) ? (
        <button className="error" onClick={() => onGo({ file: error.file, line: error.line })}>
          Line {error.line}: {error.message}
        </button>
      ) : error ? (
        <span className="error">
          {error.line > 0 && `${error.file}, line ${error.line}: `}
          {error.message}
        </span>
      ) : (
        summaryOf(status)
      )}
    </div>
  );
}

function summaryOf(status: Status): string {
  const { activity, question, tried } = status;
  if (activity) return activity === "running" ? "Running…" : "Stopping…";
  if (question) return "The program is waiting for your answer.";
  if (!tried) return "Ready. Change something, and press Run.";
  if (hasChanged(status)) return "Changed since the last run.";
  return tried.seconds === undefined ? "Stopped." : `Ran in ${tried.seconds.toFixed(2)} s.`;
}

function hasChanged({ tried, draft }: Status): boolean {
  return JSON.stringify(tried?.changes) !== JSON.stringify(draft.changes);
}
