import { useState } from "preact/compat";
import type { Session, Status } from "./session.js";

interface Props {
  session: Session;
  status: Status;
  isEdited: boolean;
}

/** Says whose run the page shows. */
export function RunBar({ session, status: { run }, isEdited }: Props) {
  const [verdict, setVerdict] = useState<{ of: Status["run"]; text: string }>();
  const compare = async (): Promise<void> => {
    const text = await session.goToFirstDifference().then(
      (differs) => (differs ? "" : "— the same as the lecture’s"),
      () => "— it could not be compared",
    );
    setVerdict({ of: run, text });
  };
  return (
    <section className={`run-bar ${isEdited ? "edited" : ""}`} aria-label="Whose run">
      <p aria-live="polite">
        <strong>
          {!isEdited ? "The lecture’s run" : session.onlyAnswered ? "Run with your answers" : "Edited run"}
        </strong>{" "}
        {isEdited && verdict?.of === run && verdict?.text}
      </p>
      {isEdited && <button onClick={compare}>First difference</button>}
      {run && (
        <button onClick={() => session.show(isEdited ? session.lecture : run)}>
          {isEdited ? "Show the lecture’s" : "Show mine"}
        </button>
      )}
    </section>
  );
}
