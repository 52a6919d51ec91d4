import { type FormEvent, useLayoutEffect, useRef } from "preact/compat";

interface Props {
  prompt: string;
  /** The lecture's own answer, if it has one. */
  suggestion: string;
  onAnswer: (text?: string | null) => void;
}

/** Asks for the answer to an `input()`. */
export function Question({ prompt, suggestion, onAnswer }: Props) {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current!.focus();
    field.current!.select();
  }, []);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    onAnswer(field.current!.value);
  };
  return (
    <form className="asking" onSubmit={submit}>
      <label>
        <samp>{prompt.trim().slice(-200) || "input()"}</samp>
        <input
          ref={field}
          defaultValue={suggestion}
          autoCapitalize="off"
          autoComplete="off"
          spellcheck={false}
        />
      </label>
      <button className="primary">Answer</button>
      {!prompt && (
        <button type="button" onClick={() => onAnswer(null)}>
          End of input
        </button>
      )}
      {suggestion && (
        <button type="button" onClick={() => onAnswer()}>
          Use the lecture’s answers
        </button>
      )}
    </form>
  );
}
