import type { Failure, TraceFile } from "../trace/format.js";
import { readableTraceback } from "../trace/function-names.js";

interface Props {
  failure: Failure;
  /** The course means it to happen, so it is no alert. */
  expected?: boolean;
}

export function FailureReport({ failure: { type, message, file, cell, line, traceback }, expected }: Props) {
  const place =
    cell !== undefined
      ? `${file}, cell ${cell}${line > 0 ? `, line ${line}` : ""}`
      : line > 0
        ? `${file}:${line}`
        : file;
  return (
    <div className="failure" role={expected ? "note" : "alert"}>
      {expected && <p className="label">Part of the lesson</p>}
      <p>
        <strong>{type}</strong>
        {message && `: ${message}`}
      </p>
      {file && <p className="place">{place}</p>}
      {traceback && <pre tabIndex={0}>{readableTraceback(traceback).trimEnd()}</pre>}
    </div>
  );
}

/** Says why there is nothing to step through. */
export function NoSteps({ trace: { error, mayFail } }: { trace: TraceFile }) {
  if (error) return <FailureReport failure={error} expected={mayFail} />;
  return <p className="no-steps">No statement runs here, so there are no steps.</p>;
}
