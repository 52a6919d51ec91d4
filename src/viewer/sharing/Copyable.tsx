import { useRef, useState } from "preact/compat";
import "./share.css";

export function Copyable({
  label,
  action,
  text,
  rows,
}: {
  label: string;
  action: string;
  text: string;
  rows: number;
}) {
  const field = useRef<HTMLTextAreaElement>(null);
  const [outcome, setOutcome] = useState("");
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied.");
    } catch {
      // The clipboard is closed to a page without HTTPS.
      field.current!.select();
      setOutcome("Selected. Copy it with your keyboard.");
    }
  };
  return (
    <section>
      <label>
        {label}
        <textarea
          ref={field}
          readOnly
          rows={rows}
          value={text}
          onFocus={(event) => event.currentTarget.select()}
        />
      </label>
      <button onClick={copy}>{action}</button>
      <span role="status">{outcome}</span>
    </section>
  );
}
