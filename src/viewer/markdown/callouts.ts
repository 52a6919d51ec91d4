/** MyST's admonitions and Jupyter's alert boxes, which both hold Markdown. */
import type { Token, TokenizerAndRendererExtension, Tokens } from "marked";

/** `prose.css` gives each kind its colour. */
const KINDS = "note|important|seealso|tip|hint|attention|caution|warning|danger|error";
const OPENING = new RegExp(`^ {0,3}(\`{3,}|~{3,}|:{3,}) *\\{(${KINDS}|admonition|dropdown)\\}(.*)\\n?`);
/** Lines such as `:class: tip`, or the same as YAML. */
const OPTIONS = /^(?: *:[\w-]+:(?: .*)?(?:\n|$))+|^---\n[^]*?\n---(?:\n|$)/;
const ALERT = /^ {0,3}<div\b[^<>]*\bclass=["'](?:[^"'<>]* )?alert[ "'][^<>]*>/i;

interface Callout extends Tokens.Generic {
  /** The HTML before the title, between it and the body, and after the body. */
  tags: [string, string, string];
  title: Token[];
  tokens: Token[];
}

export const callout: TokenizerAndRendererExtension = {
  name: "callout",
  level: "block",
  start: (source) => /\n:{3,} *\{/.exec(source)?.index,
  tokenizer(source) {
    const found = admonitionAt(source) ?? alertAt(source);
    if (!found) return undefined;
    // As in a quotation, the text has paragraphs even within a list.
    const { top } = this.lexer.state;
    this.lexer.state.top = true;
    const tokens = this.lexer.blockTokens(withoutMargin(found.body), []);
    this.lexer.state.top = top;
    return { ...found, type: "callout", title: this.lexer.inline(found.title), tokens };
  },
  renderer(token) {
    const { tags, title, tokens } = token as Callout;
    return tags[0] + this.parser.parseInline(title) + tags[1] + this.parser.parse(tokens) + tags[2];
  },
};

type Found = Pick<Callout, "raw" | "tags"> & { title: string; body: string };

function admonitionAt(source: string): Found | undefined {
  const [opening, fence, name = "", argument = ""] = OPENING.exec(source) ?? [];
  if (!opening) return undefined;
  const fences = new RegExp(`^ {0,3}${fence}+(?!${fence![0]}) *(\\S.*)?$`, "gm");
  const { raw, body } = enclosed(source, opening, fences);
  const options = OPTIONS.exec(body)?.[0] ?? "";
  const classes: string[] = /\bclass:(.*)/.exec(options)?.[1]!.match(/[\w-]+/g) ?? [];
  const kind = [name, ...classes].find((word) => KINDS.split("|").includes(word)) ?? "note";
  // The other directives take no title: words on their first line begin the text.
  const titled = name === "admonition" || name === "dropdown";
  const usual = kind === "seealso" ? "See also" : kind[0]!.toUpperCase() + kind.slice(1);
  // A dropdown often holds an exercise's answer.
  const [box, head] = [name, ...classes].includes("dropdown") ? ["details", "summary"] : ["div", "p"];
  const role = box === "div" ? ' role="note"' : "";
  return {
    raw,
    tags: [`<${box}${role} data-callout="${kind}"><${head} data-title>`, `</${head}>`, `</${box}>`],
    title: (titled && argument.trim()) || usual,
    body: `${titled ? "" : argument}\n${body.slice(options.length)}`,
  };
}

/** The sanitiser makes a callout of the tag, as it does of one in a cell's output. */
function alertAt(source: string): Found | undefined {
  const opening = ALERT.exec(source)?.[0];
  if (!opening) return undefined;
  return {
    ...enclosed(source, opening, /(?<!`)(<div\b)|<\/div>(?!`)/gi),
    tags: [opening, "", "</div>"],
    title: "",
  };
}

/** Up to the mark that closes `opening`, or to the end. A mark that opens an inner part has the first group. */
function enclosed(source: string, opening: string, marks: RegExp): { raw: string; body: string } {
  const rest = source.slice(opening.length);
  let depth = 1;
  for (const { 0: mark, 1: opens, index } of rest.matchAll(marks)) {
    depth += opens ? 1 : -1;
    if (depth === 0) return { raw: opening + rest.slice(0, index) + mark, body: rest.slice(0, index) };
  }
  return { raw: source, body: rest };
}

/** Authors indent what a tag holds, which Markdown would take for code. The first line follows the tag itself. */
function withoutMargin(body: string): string {
  const margin = Math.min(...[...body.matchAll(/\n([ \t]*)\S/g)].map(([, space]) => space!.length));
  return body.replace(/\n[ \t]+/g, (start) => `\n${start.slice(1 + margin)}`).trimStart();
}
