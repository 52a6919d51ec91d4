import type { Failure } from "../trace/format.js";

export function FailureReport({ failure: { type, message, file, line, traceback } }: { failure: Failure }) {
  return (
    <div className="failure" role="alert">
      <p>
        <strong>{type}</strong>
        {message && `: ${message}`}
      </p>
      {file && <p className="place">{line > 0 ? `${file}:${line}` : file}</p>}
      {traceback && <pre tabIndex={0}>{traceback.trimEnd()}</pre>}
    </div>
  );
}
