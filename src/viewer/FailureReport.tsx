import type { Failure } from "../trace/format.js";

export function FailureReport({
  failure: { type, message, file, cell, line, traceback },
}: {
  failure: Failure;
}) {
  const place =
    cell !== undefined
      ? `${file}, cell ${cell}${line > 0 ? `, line ${line}` : ""}`
      : line > 0
        ? `${file}:${line}`
        : file;
  return (
    <div className="failure" role="alert">
      <p>
        <strong>{type}</strong>
        {message && `: ${message}`}
      </p>
      {file && <p className="place">{place}</p>}
      {traceback && <pre tabIndex={0}>{traceback.trimEnd()}</pre>}
    </div>
  );
}

/** Says why there is nothing to step through. */
export function NoSteps({ failure }: { failure: Failure | undefined }) {
  if (failure) return <FailureReport failure={failure} />;
  return <p className="no-steps">No statement runs here, so there are no steps.</p>;
}
