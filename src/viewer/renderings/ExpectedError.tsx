import type { ErrorRendering } from "../../trace/renderings.js";
import { readableTraceback } from "../../trace/function-names.js";

/** An error that the lecture shows on purpose. It is no alert, since nothing has gone wrong. */
export function ExpectedError({ error: { text, traceback } }: { error: ErrorRendering }) {
  const type = /^[^:]*/.exec(text)![0];
  // The last line stands above.
  const frames = traceback.trimEnd().endsWith(text)
    ? traceback.trimEnd().slice(0, -text.length).trimEnd()
    : traceback.trimEnd();
  return (
    <div className="failure">
      <p>
        <strong>{type}</strong>
        {text.slice(type.length)}
      </p>
      {frames && <pre tabIndex={0}>{readableTraceback(frames)}</pre>}
    </div>
  );
}
