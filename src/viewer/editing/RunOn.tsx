import { type FormEvent, useRef, useState } from "preact/compat";
import { useStepField } from "../controls/useStepField.js";
import type { Open } from "../state/store.js";
import { sessionFor } from "./session.js";
import "./run-on.css";

/** Takes the answer that the program waits for, under its line. Python is not fetched until the reader types. */
export default function RunOn({ open }: { open: Open }) {
  const field = useRef<HTMLInputElement>(null);
  const [busy, setBusy] = useState(false);
  const [fault, setFault] = useState<string>();
  const steps = useStepField(field, open.lecture);
  const submit = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    if (busy) return;
    const session = sessionFor(open);
    setBusy(true);
    await session.runOn(field.current!.value);
    const { fault, readiness } = session.status;
    const trouble = fault ?? (readiness instanceof Error ? readiness.message : undefined);
    setBusy(false);
    setFault(trouble);
    // The same line may ask again.
    if (field.current && !trouble) field.current.value = "";
  };
  return (
    <form className="run-on" onSubmit={submit}>
      <input
        ref={field}
        aria-label="Your answer"
        placeholder="Your answer"
        autoCapitalize="off"
        autoComplete="off"
        spellcheck={false}
        enterKeyHint="go"
        readOnly={busy}
        onInput={() => sessionFor(open)}
        onKeyDown={steps}
      />
      <button aria-disabled={busy}>Run on</button>
      <p role="status">{busy ? "Running in your browser…" : fault}</p>
    </form>
  );
}
