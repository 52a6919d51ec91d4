import { useState } from "preact/compat";
import { Dialog } from "../controls/Dialog.js";
import type { Sources } from "../model/editing/project.js";
import type { Draft } from "./drafts.js";
import type { Session } from "./session.js";

interface Props {
  session: Session;
  drafts: Draft[];
  onClose: () => void;
}

const EXCERPT_LINES = 4;

/** The drafts that are not in the editor, for the reader to open or to delete. */
export function OtherDrafts({ session, drafts, onClose }: Props) {
  const [doomed, setDoomed] = useState<Draft>();
  return (
    <Dialog name="My other drafts" className="drafts" onClose={onClose}>
      <ul>
        {drafts.map((draft) => (
          <li key={JSON.stringify(draft)}>
            <span>
              {Object.keys(draft.changes).join(", ")}
              {draft.time &&
                ` · ${new Date(draft.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })}`}
            </span>
            <button onClick={() => (session.switchTo(draft), onClose())}>Open</button>
            {/* The second half of a double click confirms nothing. */}
            <button
              onClick={({ detail }) =>
                draft === doomed && detail < 2 ? session.discard(draft) : setDoomed(draft)
              }
            >
              {draft === doomed ? "Delete for good" : "Delete"}
            </button>
            <pre>{excerptOf(draft.changes, session.original)}</pre>
          </li>
        ))}
      </ul>
      <p>
        {drafts.length > 0
          ? "When you open one, the draft in the editor is kept here."
          : "You have no other drafts."}
      </p>
    </Dialog>
  );
}

/** The first lines that the lecture does not have. */
function excerptOf(changes: Sources, original: Sources): string {
  const added = Object.entries(changes).flatMap(([file, text]) => {
    const known = new Set(original[file]?.split("\n"));
    return text.split("\n").filter((line) => line.trim() && !known.has(line));
  });
  return added.slice(0, EXCERPT_LINES).join("\n") || "(No new lines)";
}
