import { Check, X } from "lucide-preact";
import { type KeyboardEvent, useLayoutEffect, useRef, useState } from "preact/compat";
import { useStepField } from "../controls/useStepField.js";
import { answerOf, isRight, promptOf } from "../model/questions/answers.js";
import type { Asking } from "../model/questions/questions.js";
import { take } from "../state/store.js";
import "./question.css";

/** Guesses are kept only here, until the page is closed. */
const guesses = new WeakMap<Asking, string>();

interface Props {
  asking: Asking;
  /** The line that asks. */
  code: string;
  open: boolean;
}

export function Question({ asking, code, open }: Props) {
  const prompt = promptOf(asking, code).split("`");
  return (
    <div className="question" role="group" aria-label="Question">
      <p id={`question-${asking.step}`}>
        {prompt.map((part, at) => (at % 2 ? <code key={at}>{part}</code> : part))}
      </p>
      {open && <Field asking={asking} />}
      <div className="verdict" aria-live="polite">
        {!open && <Verdict asking={asking} guess={guesses.get(asking)?.trim()} />}
      </div>
    </div>
  );
}

function Field({ asking }: { asking: Asking }) {
  const field = useRef<HTMLTextAreaElement>(null);
  const [guess, setGuess] = useState("");
  const steps = useStepField(field, asking);
  useLayoutEffect(() => void guesses.delete(asking), [asking]);

  const press = (event: KeyboardEvent): void => {
    const held = event.shiftKey || event.ctrlKey || event.metaKey || event.altKey;
    if (event.key !== "Enter" || held || event.isComposing) return steps(event);
    event.preventDefault();
    take("next");
  };
  return (
    <div className="guess">
      <textarea
        ref={field}
        rows={guess.split("\n").length}
        aria-label="Your prediction"
        aria-describedby={`question-${asking.step}`}
        placeholder="Your prediction"
        autoCapitalize="off"
        autoComplete="off"
        autoCorrect="off"
        spellcheck={false}
        enterkeyhint="done"
        value={guess}
        onChange={({ currentTarget: { value } }) => (setGuess(value), guesses.set(asking, value))}
        onKeyDown={press}
      />
      <button onClick={() => take("next")}>{guess.trim() ? "Check" : "Show answer"}</button>
    </div>
  );
}

function Verdict({ asking, guess }: { asking: Asking; guess: string | undefined }) {
  const right = guess ? isRight(guess, asking) : undefined;
  return (
    <>
      <div>
        <span className="label">Answer</span>
        <samp>{answerOf(asking)}</samp>
      </div>
      {guess && (
        <div>
          <span className="label">You said</span>
          <samp>{guess}</samp>
        </div>
      )}
      {right !== undefined && (
        <strong className={right ? "right" : "wrong"}>
          {right ? <Check aria-hidden /> : <X aria-hidden />}
          {right ? "Correct" : "Not quite"}
        </strong>
      )}
    </>
  );
}
