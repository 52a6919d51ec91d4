import { useSyncExternalStore } from "preact/compat";
import type { Open } from "../state/store.js";
import { Editor } from "./Editor.js";
import { RunBar } from "./RunBar.js";
import { sessionFor } from "./session.js";
import "./editing.css";

interface Props {
  open: Open;
  /** The address's `edit`. Without it the editor is closed, though an edited run may be on show. */
  edit: string | undefined;
  /** How often Edit has been pressed. */
  presses: number;
  phone: boolean;
}

export default function Editing({ open, edit, presses, phone }: Props) {
  const session = sessionFor(open);
  const status = useSyncExternalStore(session.subscribe, () => session.status);
  return (
    <>
      {edit && (
        <Editor
          key={open.entry.trace + open.entry.editing!.project}
          session={session}
          status={status}
          edit={edit}
          presses={presses}
          phone={phone}
        />
      )}
      <RunBar session={session} status={status} isEdited={open.original !== undefined} />
    </>
  );
}
