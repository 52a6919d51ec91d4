/** GitHub-flavoured Markdown with maths, as HTML that is safe to insert. */
import { Marked, Tokenizer, type TokenizerAndRendererExtension, type Tokens } from "marked";
import { sanitise } from "./sanitise.js";
import { hideBars, restoreBars } from "./tables.js";

const DISPLAY = /^\$\$((?:\\[^]|[^\\$]|\$(?!\$))+)\$\$/;
/**
 * Pandoc's rule: no space just inside either dollar, and no digit after the second. So "$5 and $10" is money.
 * So is the unit in "cost ($)".
 */
const INLINE = /^\$(?!\s|\)[^$])((?:\\[^]|[^\\$`])+)(?<!\s)\$(?!\d)/;
/** `$ \alpha $` breaks that rule, but is surely no sum of money. */
const PADDED = /^\$ +((?=[^$]*[\\^_=])(?:\\[^]|[^\\$`])+) \$(?!\d)/;
/** Notebooks write these without dollars. */
const ENVIRONMENT =
  /^(\\begin\{((?:equation|align|alignat|gather|aligned|array|cases|[pbvBV]?matrix)\*?)\}[^]*?\\end\{\2\})/;

function mathsToken(match: RegExpExecArray | null, display: boolean): Tokens.Generic | undefined {
  return match ? { type: "maths", raw: match[0], tex: match[1]!.trim(), display } : undefined;
}

function mathsAt(source: string): Tokens.Generic | undefined {
  return (
    mathsToken(DISPLAY.exec(source), true) ?? mathsToken(INLINE.exec(source) ?? PADDED.exec(source), false)
  );
}

/** Taken before other blocks, or a formula's line that starts with `-` or `+` would begin a list. */
const mathsBlock: TokenizerAndRendererExtension = {
  name: "mathsBlock",
  level: "block",
  start: (source) => /\n(\$\$[^$]+\$\$ *(\n|$)|\\begin\{(equation|align|gather))/.exec(source)?.index,
  tokenizer(source) {
    const match = DISPLAY.exec(source) ?? ENVIRONMENT.exec(source);
    return match && /^ *(\n|$)/.test(source.slice(match[0].length)) ? mathsToken(match, true) : undefined;
  },
};

const maths: TokenizerAndRendererExtension = {
  name: "maths",
  level: "inline",
  start: (source) => source.indexOf("$"),
  tokenizer: mathsAt,
  renderer: ({ tex, display }) => formula((tex as string).replaceAll("&", "&amp;"), display as boolean),
};

function formula(tex: string, display: boolean): string {
  return `<span data-maths="${display ? "display" : "inline"}">${tex.replaceAll("<", "&lt;")}</span>`;
}

/** In HTML: what is to be left as it is, or a dollar sign. */
const LITERAL_OR_DOLLAR = /<(pre|code|script|style|svg)\b[^]*?<\/\1>|<\/?[a-z][^<>]*>|\\?\$/gi;

/** Markdown leaves a block of HTML alone, but authors write formulae there too. */
export function withFormulae(html: string): string {
  let [result, done] = ["", 0];
  for (const { 0: found, index } of html.matchAll(LITERAL_OR_DOLLAR)) {
    if (index < done || !found.endsWith("$")) continue;
    // No formula reaches into another element, so the prices in two cells stay prices.
    const token = mathsAt(html.slice(index).split(/<\/[a-z]|<(?:br|li|td|th)\b/i, 1)[0]!);
    result +=
      html.slice(done, index) + (token ? formula(token.tex as string, token.display as boolean) : "$");
    done = index + (token?.raw ?? found).length;
  }
  return result + html.slice(done);
}

const FORMULAE = new RegExp([DISPLAY, INLINE].map(({ source }) => source.slice(1)).join("|"), "g");

const marked = new Marked({
  extensions: [mathsBlock, maths],
  renderer: { html: ({ text, block }) => (block ? withFormulae(text) : text) },
  tokenizer: {
    // A picture on a line of its own must not turn the prose under it into HTML, as it does not in Jupyter.
    html(source) {
      const raw = /^ {0,3}<(?:img|br)\b[^<>]*>[ \t]*\n(?=[^\s<])/i.exec(source)?.[0];
      return raw ? { type: "html", block: true, pre: false, raw, text: raw } : false;
    },
    table(source) {
      return Tokenizer.prototype.table.call(this, hideBars(source, FORMULAE));
    },
  },
  // A `*` or `_` inside a formula must not end the emphasis around it.
  hooks: { emStrongMask: (source) => source.replace(FORMULAE, (formula) => formula.replace(/[*_]/g, "a")) },
});

export function toHtml(markdown: string, inline: boolean): string {
  const html = inline
    ? marked.parseInline(markdown, { async: false })
    : restoreBars(marked.parse(markdown, { async: false }));
  // Most lines have no HTML and no attribute, and sanitising takes far longer than parsing.
  return markdown.includes("<") || /<(a|img|input) /.test(html) ? sanitise(html) : html;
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
  const [token, second] = marked.lexer(markdown);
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
