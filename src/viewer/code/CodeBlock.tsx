import { useMemo } from "preact/compat";
import { highlight, knowsLanguage, useMoreLanguages } from "./highlight.js";

/** Text exactly as written, coloured if its language is known. */
export function CodeBlock({ code, language }: { code: string; language?: string }) {
  useMoreLanguages(language !== undefined && language !== "python");
  const known = language !== undefined && knowsLanguage(language);
  const html = useMemo(
    () => (known ? { __html: highlight(code, language) } : undefined),
    [code, language, known],
  );
  return <pre tabIndex={0}>{html ? <code dangerouslySetInnerHTML={html} /> : <code>{code}</code>}</pre>;
}
