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
