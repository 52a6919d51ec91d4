/** GitHub-flavoured Markdown with maths, as HTML that is safe to insert. */
import { Marked, Tokenizer, type TokenizerAndRendererExtension, type Tokens } from "marked";
import type { Rendering } from "../../trace/renderings.js";
import { callout } from "./callouts.js";
import { blockAt, formulaAt, formulaePattern } from "./delimiters.js";
import { sanitise } from "./sanitise.js";
import { hideBars, restoreBars } from "./tables.js";

/** Taken before other blocks, or a formula's line that starts with `-` or `+` would begin a list. */
const mathsBlock: TokenizerAndRendererExtension = {
  name: "mathsBlock",
  level: "block",
  start: (source) =>
    /\n(\$\$[^$]+\$\$ *(\n|$)|\\begin\{(equation|align|gather|eqnarray|multline))/.exec(source)?.index,
  tokenizer: blockAt,
};

const inlineMaths = (notebook: boolean): TokenizerAndRendererExtension => ({
  name: "maths",
  level: "inline",
  start: (source) => source.search(/[$\\]/),
  tokenizer: (source, before) => formulaAt(source, before.at(-1)?.raw ?? "", notebook),
  renderer: ({ tex, display }) => formula((tex as string).replaceAll("&", "&amp;"), display as boolean),
});

function formula(tex: string, display: boolean): string {
  return `<span data-maths="${display ? "display" : "inline"}">${tex.replaceAll("<", "&lt;")}</span>`;
}

/** In HTML: what is to be left as it is, or a dollar sign. */
const LITERAL_OR_DOLLAR = /<(pre|code|script|style|svg)\b[^]*?<\/\1>|<\/?[a-z][^<>]*>|\\?\$/gi;

/** Markdown leaves a block of HTML alone, but authors write formulae there too. */
export function withFormulae(html: string, notebook = false): string {
  let [result, done] = ["", 0];
  for (const { 0: found, index } of html.matchAll(LITERAL_OR_DOLLAR)) {
    if (index < done || !found.endsWith("$")) continue;
    // No formula reaches into another element, so the prices in two cells stay prices.
    const source = html.slice(index).split(/<\/[a-z]|<(?:br|li|td|th)\b/i, 1)[0]!;
    const token = formulaAt(source, html.slice(Math.max(index - 2, 0), index), notebook);
    result += html.slice(done, index) + (token ? formula(token.tex, token.display) : "$");
    done = index + (token?.raw ?? found).length;
  }
  return result + html.slice(done);
}

function parserFor(notebook: boolean): Marked {
  const formulae = formulaePattern(notebook);
  return new Marked({
    extensions: [mathsBlock, inlineMaths(notebook), callout],
    renderer: { html: ({ text, block }) => (block ? withFormulae(text, notebook) : text) },
    tokenizer: {
      // A picture on a line of its own must not turn the prose under it into HTML, as it does not in Jupyter.
      html(source) {
        const raw = /^ {0,3}<(?:img|br)\b[^<>]*>[ \t]*\n(?=[^\s<])/i.exec(source)?.[0];
        return raw ? { type: "html", block: true, pre: false, raw, text: raw } : false;
      },
      table(source) {
        return Tokenizer.prototype.table.call(this, hideBars(source, formulae));
      },
    },
    // A `*` or `_` inside a formula must not end the emphasis around it.
    hooks: { emStrongMask: (source) => source.replace(formulae, (formula) => formula.replace(/[*_]/g, "a")) },
  });
}

const parsers = { lecture: parserFor(false), notebook: parserFor(true) };

export function toHtml(markdown: string, inline: boolean, notebook: boolean): string {
  const marked = notebook ? parsers.notebook : parsers.lecture;
  const html = inline
    ? marked.parseInline(markdown, { async: false })
    : restoreBars(marked.parse(markdown, { async: false }));
  // Most lines have no HTML and no attribute, and sanitising takes far longer than parsing.
  return markdown.includes("<") || /<(a|img|input) /.test(html) ? sanitise(html) : html;
}

/** The texts of a rendering that are read as Markdown. */
export function markdownIn(rendering: Rendering): string[] {
  if (rendering.type === "table")
    return [
      rendering.caption ?? "",
      ...(rendering.markdown ? [...rendering.headers, ...rendering.rows.flat()] : []),
    ];
  return (rendering.type === "text" && !rendering.verbatim) || rendering.type === "note"
    ? [rendering.text]
    : [];
}

/** A text that is one line of prose, which other renderings can continue. */
export interface Phrase {
  /** The element that holds it. */
  tag: "p" | "ul" | "ol" | `h${1 | 2 | 3 | 4 | 5 | 6}`;
  /** The number of an item in an `ol`. */
  start?: number;
  markdown: string;
}

export function asPhrase(markdown: string): Phrase | undefined {
  const [token, second] = parsers.lecture.lexer(markdown);
  if (!token) return { tag: "p", markdown };
  if (second) return undefined;
  if (token.type === "paragraph") return { tag: "p", markdown };
  if (token.type === "heading") return { tag: `h${token.depth as 1}`, markdown: token.text as string };
  if (token.type !== "list") return undefined;
  const { items, ordered, start } = token as Tokens.List;
  const [item] = items;
  if (items.length > 1 || item!.task || item!.tokens.some(({ type }) => type !== "text")) return undefined;
  return { tag: ordered ? "ol" : "ul", start: start === "" ? undefined : start, markdown: item!.text };
}
