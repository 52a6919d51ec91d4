import { Download, Link, Play, RotateCcw, Square, X } from "lucide-preact";
import { type KeyboardEvent, useEffect, useState } from "preact/compat";
import { Dialog } from "../controls/Dialog.js";
import { IconButton } from "../controls/IconButton.js";
import { formatAddress } from "../model/address.js";
import { packEdits } from "../model/editing/link.js";
import { Copyable } from "../sharing/Copyable.js";
import { EDITOR_OPEN, getState, setEdit } from "../state/store.js";
import { isEmpty } from "./drafts.js";
import { DraftNotice, Progress } from "./Messages.js";
import { Question } from "./Question.js";
import type { Session, Status } from "./session.js";
import { Source } from "./Source.js";

interface Props {
  session: Session;
  status: Status;
  edit: string;
  presses: number;
  phone: boolean;
}

export function Editor({ session, status, edit, presses, phone }: Props) {
  const { draft, switches, activity, question, problems } = status;
  const [chosen, setPlace] = useState(() => session.currentPlace());
  const [link, setLink] = useState<string>();
  const files = Object.keys(session.sources);
  // A file that only a draft has goes with that draft.
  const place = files.includes(chosen.file) ? chosen : session.top;

  useEffect(() => setPlace(session.currentPlace()), [session, presses]);
  useEffect(() => {
    if (edit === EDITOR_OPEN) return;
    // The code leaves the address, or a reload would put it back over what the reader has made of it.
    void session.openLink(edit).then((changed) => (setEdit(EDITOR_OPEN), changed && setPlace(changed)));
  }, [session, edit]);

  const after = async (run: Promise<boolean>): Promise<void> => {
    const before = session.status.problems;
    // A phone has room for the code or for the run.
    if ((await run) && phone) return setEdit(undefined);
    const [problem] = session.status.problems === before ? [] : session.status.problems;
    if (problem?.severity === "error" && files.includes(problem.file))
      setPlace({ file: problem.file, line: problem.line });
  };
  const press = (event: KeyboardEvent): void => {
    if (event.key === "Escape" && !(event.target as Element).closest("dialog"))
      document.querySelector<HTMLElement>(".reader")?.focus();
  };
  useEffect(() => {
    const run = (event: globalThis.KeyboardEvent): void => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      if (!event.repeat) void after(session.run());
    };
    addEventListener("keydown", run, true);
    return () => removeEventListener("keydown", run, true);
  });
  const share = async (): Promise<void> => {
    const { trace } = getState().address;
    const address = {
      trace,
      raw: false,
      reveal: true,
      presenter: false,
      edit: await packEdits(draft.changes),
    };
    setLink(
      location.href.replace(/#.*/, "") +
        formatAddress(isEmpty(draft.changes) ? { ...address, edit: EDITOR_OPEN } : address),
    );
  };

  return (
    <section className="editor" aria-label="Editor" onKeyDown={press}>
      <div className="tools">
        <button
          className="primary"
          title="Run (Ctrl Enter)"
          aria-keyshortcuts="Control+Enter Meta+Enter"
          aria-disabled={!!activity}
          onClick={() => after(session.run())}
        >
          <Play aria-hidden />
          Run
        </button>
        <button disabled={activity !== "running" && !question} onClick={() => session.stop()}>
          <Square aria-hidden />
          Stop
        </button>
        <button title="Bring the lecture back" onClick={() => session.reset()}>
          <RotateCcw aria-hidden />
          Reset
        </button>
        <span />
        <IconButton
          icon={Download}
          binding={{ name: "Download", keys: [] }}
          onClick={() => save(place.file, session.textOf(place.file))}
        />
        <IconButton icon={Link} binding={{ name: "Link to this code", keys: [] }} onClick={share} />
        <IconButton
          icon={X}
          binding={{ name: "Close", keys: [] }}
          onClick={() => (session.stop(), setEdit(undefined))}
        />
      </div>
      {files.length > 1 && (
        <div className="files" role="group" aria-label="Files">
          {files.map((file) => (
            <button key={file} aria-pressed={file === place.file} onClick={() => setPlace({ file, line: 0 })}>
              {file}
              {Object.hasOwn(draft.changes, file) && " •"}
            </button>
          ))}
        </div>
      )}
      <DraftNotice session={session} status={status} />
      {/* Each draft starts a new history, or Undo would write the previous draft over it. */}
      <Source key={switches} session={session} place={place} problems={problems} />
      <span id="editor-keys" hidden>
        Control Enter runs the code. Tab indents, and Escape leaves the editor.
      </span>
      {question && (
        <Question
          key={question.attempt.answers.length}
          {...question}
          onAnswer={(text) => after(session.answer(text))}
        />
      )}
      <Progress session={session} status={status} onGo={setPlace} />
      {link && (
        <Dialog name="Share this code" className="share" onClose={() => setLink(undefined)}>
          <Copyable label="Link to this code" action="Copy link" text={link} rows={4} />
          <p>
            The code is inside the link. Whoever opens it sees the code, which runs only if they press Run.
          </p>
        </Dialog>
      )}
    </section>
  );
}

/** A notebook is saved as it is shown: a script whose cells start with `# %%`. */
function save(file: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "text/x-python" }));
  const download = file.replace(/.*\//, "").replace(/\.ipynb$/i, ".py");
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
