import { memo, useContext, useLayoutEffect, useMemo, useRef } from "preact/compat";
import { highlight, knowsLanguage, useMoreLanguages } from "../code/highlight.js";
import { TextsTrace, useTypesetter } from "../maths/Maths.js";
import { onDemand } from "../onDemand.js";
import { connectLinks } from "./links.js";
import { toHtml, withFormulae } from "./parse.js";
import { sanitise } from "./sanitise.js";
import "./prose.css";

const useSheets = onDemand(() => import("./sheets.js"));

export const Markdown = memo(function Markdown({ text, inline = false }: { text: string; inline?: boolean }) {
  const notebook = Boolean(useContext(TextsTrace)?.cells.length);
  return (
    <Markup html={useMemo(() => toHtml(text, inline, notebook), [text, inline, notebook])} inline={inline} />
  );
});

export function Html({ html }: { html: string }) {
  const styled = /<style/i.test(html) ? html : undefined;
  const markup = (
    <Markup html={useMemo(() => sanitise(withFormulae(html)), [html])} inline={false} styled={styled} />
  );
  return styled ? <div className="sheet-frame">{markup}</div> : markup;
}

/** `html` must be safe to insert. `styled` is what it was made from, if the style sheets in that are to apply. */
function Markup({ html, inline, styled }: { html: string; inline: boolean; styled?: string }) {
  const trace = useContext(TextsTrace);
  const sheets = useSheets(styled !== undefined);
  const element = useRef<HTMLDivElement>(null);
  const typesetter = useTypesetter(html.includes("data-maths="));
  const languages = useMoreLanguages(/class="language-(?!python")/.test(html));

  useLayoutEffect(() => {
    const root = element.current!;
    root.innerHTML = html;
    if (!html.includes("<")) return;
    const all = (selector: string) => root.querySelectorAll<HTMLElement>(selector);
    const formulae = [...all("[data-maths]")];
    if (typesetter instanceof Error) for (const formula of formulae) formula.title = typesetter.message;
    else typesetter?.typeset(formulae, trace, Number(root.closest<HTMLElement>("[data-line]")?.dataset.line));
    for (const code of all("code[class]")) {
      const language = code.className.replace("language-", "");
      if (knowsLanguage(language)) code.innerHTML = highlight(code.textContent, language);
    }
    // These scroll when they are wide, which the keyboard can do only with the focus on them.
    for (const wide of all('pre, table, [data-maths="display"]')) wide.tabIndex = 0;
    connectLinks(root);
    return styled && !(sheets instanceof Error) ? sheets?.applySheets(root, styled) : undefined;
  }, [html, typesetter, languages, trace, styled, sheets]);

  return inline ? <span ref={element} /> : <div ref={element} className="markdown" />;
}
