/** Rewrites the LaTeX that Jupyter's MathJax reads into the LaTeX that KaTeX reads. */

/** KaTeX refuses to define a name that it has, such as `\R`, and to redefine one that it lacks. */
const COMMAND =
  /\\(?:re)?newcommand\*?\s*\{?\s*(\\(?:[a-z]+|.))\s*\}?\s*(?:\[(\d)\]\s*)?(?:\[([^\]]*)\]\s*)?(?=\{)/gi;
/** After a brace it is only the body of a macro. */
const NUMBERED =
  /(?<!\{)\\begin\{(equation|align|alignat|flalign|gather|eqnarray|multline)(\*?)\}([^]*?)\\end\{\1\2\}/g;
/** The nearest environments that KaTeX has. */
const STAND_INS: Record<string, string> = { eqnarray: "align", flalign: "align", multline: "gather" };
const LABEL = /\\label\s*\{([^{}]*)\}/g;
const TAG = /\\tag\*?\s*\{((?:[^{}]|\{[^{}]*\})*)\}/;

export const MACROS = {
  "\\mbox": "\\text",
  "\\pmatrix": "\\begin{pmatrix}#1\\end{pmatrix}",
  "\\ensuremath": "\\TextOrMath{$#1$}{#1}",
  "\\DeclareMathOperator": "\\@ifstar\\declare@limits\\declare@operator",
  "\\declare@operator": "\\gdef#1{\\operatorname{#2}}",
  "\\declare@limits": "\\gdef#1{\\operatorname*{#2}}",
};

export interface Numbering {
  /** The next equation's number. Nothing if that is not known. */
  next: () => number | undefined;
  /** What a reference to each label shows. */
  labels: Map<string, string>;
}

/** Each number becomes a `\tag`, since KaTeX's own count is of the equations that happen to be drawn. */
export function translate(tex: string, numbering: Numbering): string {
  const plain = tex
    .replace(/(\\verb\*?(\W).*?\2|\\.)|%.*/g, "$1")
    .replace(/\\require\{\w+\}/g, "")
    .replace(COMMAND, definition);
  const numbered = plain.replace(NUMBERED, (_, name: string, star: string, body: string) => {
    let rows = name === "equation" || name === "multline" ? [body] : split(body, "\\\\");
    // `a &=& b` has one column more than `a &= b`.
    if (name === "eqnarray") rows = rows.map((row) => split(row, "&")).map(withTwoColumns);
    const tagged = rows.map((row) => withTag(row, !star && row.trim() !== "", numbering));
    const environment = `{${STAND_INS[name] ?? name}*}`;
    return `\\begin${environment}${tagged.join("\\\\")}\\end${environment}`;
  });
  return numbered.includes("\\label") ? withTag(numbered, true, numbering) : numbered;
}

/** A label that no equation has shows as in LaTeX. */
export function withReferences(tex: string, labels: Map<string, string>): string {
  return tex.replace(/\\(eq)?ref\*?\s*\{([^{}]*)\}/g, (_, brackets: string | undefined, label: string) => {
    const tag = labels.get(label) ?? "??";
    return `\\text{${brackets ? `(${tag})` : tag}}`;
  });
}

/** All but the body, which follows it. */
function definition(_: string, name: string, count = "0", byDefault?: string): string {
  const parameters = "#1#2#3#4#5#6#7#8#9".slice(0, 2 * Number(count));
  if (byDefault === undefined) return `\\gdef${name}${parameters}`;
  const full = `${name}@full`;
  return `\\gdef${name}{\\@ifnextchar[{${full}}{${full}[${byDefault}]}}\\gdef${full}[#1]${parameters.slice(2)}`;
}

function withTag(row: string, counts: boolean, { next, labels }: Numbering): string {
  const own = TAG.exec(row)?.[1];
  const number = counts && own === undefined && !/\\no(number|tag)\b/.test(row) ? next() : undefined;
  const tag = own ?? number?.toString();
  for (const [, label] of row.matchAll(LABEL)) if (tag && !labels.has(label!)) labels.set(label!, tag);
  return row.replace(LABEL, "") + (number ? `\\tag{${number}}` : "");
}

function withTwoColumns([left = "", ...rest]: string[]): string {
  return rest.length > 0 ? `${left}&${rest.join(" ")}` : left;
}

/** Not within braces or an inner environment, such as a matrix. */
function split(tex: string, separator: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of tex.matchAll(/\\[a-z]+|\\?[^]/gi)) {
    if (token === "{" || token === "\\begin") depth++;
    if (token === "}" || token === "\\end") depth--;
    if (token === separator && depth === 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts;
}
