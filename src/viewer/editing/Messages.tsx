import { useState } from "preact/compat";
import { isEmpty, isOwn } from "./drafts.js";
import { OtherDrafts } from "./OtherDrafts.js";
import type { Place, Session, Status } from "./session.js";

interface Props {
  session: Session;
  status: Status;
}

/** Above the code: what the reader should know about where it came from, and the way to their other drafts. */
export function DraftNotice({ session, status: { draft, others, isSaved } }: Props) {
  const [isListing, setListing] = useState(false);
  const warnings = [
    draft.fromLink && "This code came from a link, not from the teacher. Read it before you run it.",
    !isEmpty(draft.changes) &&
      draft.base !== session.base &&
      "The lecture has changed since you edited it. Reset brings the new one, and keeps your draft.",
    !isSaved && "This browser does not keep your edits. Download them before you leave.",
  ].filter(Boolean);
  const [latest] = others;
  return (
    <>
      {(warnings.length > 0 || latest) && (
        <p className={`draft-notice ${warnings.length > 0 ? "warns" : ""}`} role="note">
          {warnings.join(" ")}{" "}
          {latest && !isOwn(draft) && (
            <button onClick={() => session.switchTo(latest)}>Bring my changes back</button>
          )}{" "}
          {latest && <button onClick={() => setListing(true)}>My other drafts ({others.length})</button>}
        </p>
      )}
      {isListing && <OtherDrafts session={session} drafts={others} onClose={() => setListing(false)} />}
    </>
  );
}

/** Below the code: what Python is doing, or how the run went. */
export function Progress({ session, status, onGo }: Props & { onGo: (place: Place) => void }) {
  const { readiness, activity, problems, tried, fault } = status;
  const trouble = fault ?? (readiness instanceof Error && `${readiness.message} Run tries again.`);
  const error = !activity && !hasChanged(session) && problems.find(({ severity }) => severity === "error");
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
      ) : error && error.line > 0 && Object.hasOwn(session.sources, error.file) ? (
        <button className="error" onClick={() => onGo({ file: error.file, line: error.line })}>
          Line {error.line}: {error.message}
        </button>
      ) : error ? (
        <span className="error">
          {error.line > 0 && `${error.file}, line ${error.line}: `}
          {error.message}
        </span>
      ) : (
        summaryOf(session)
      )}
    </div>
  );
}

function summaryOf(session: Session): string {
  const { activity, question, tried } = session.status;
  if (activity) return activity === "running" ? "Running…" : "Stopping…";
  if (question) return "The program is waiting for your answer.";
  if (!tried) return "Ready. Change something, and press Run.";
  if (hasChanged(session)) return "Changed since the last run.";
  return tried.seconds === undefined ? "Stopped." : `Ran in ${tried.seconds.toFixed(2)} s.`;
}

function hasChanged({ status, sources }: Session): boolean {
  return JSON.stringify(status.tried?.sources) !== JSON.stringify(sources);
}
