/** Tells where a formula begins and ends, and a dollar that is money from one that is maths. */

const DISPLAY = /^\$\$((?:\\[^]|[^\\$]|\$(?!\$))+)\$\$/;
/**
 * Pandoc's rule: no space just inside either dollar, and no digit after the second. So "$5 and $10" is money.
 * So is the unit in "cost ($)". Within `\text{…}`, dollars enclose an inner formula.
 */
const INLINE =
  /^\$(?!\s|\)[^$])((?:\\(?:text\w*|mbox)\{[^{}$]*\$[^{}$]+\$[^{}]*\}|\\[^]|[^\\$`])+)(?<!\s)\$(?!\d)/;
/** `$ \alpha $` breaks that rule, but is surely no sum of money. */
const PADDED = /^\$ +((?=[^$]*[\\^_=])(?:\\[^]|[^\\$`])+) \$(?!\d)/;
/** Nor is `$ x + 1 $`, which has letters but no word. "De $ 5 a $ 10" goes on with a digit. */
const LETTERS = /^\$ +((?=[^$]*[a-z])(?![^$]*\p{L}{2})[^$`]+) \$(?!\w| \d)/iu;
/** Jupyter pairs any two dollars. We except `($)`, "$5-$10", and a second one that begins a word or a formula. */
const LOOSE = /^\$(?!\)[^$]|[ .]?\d[^$\\]*\$[ .]?\d)((?:\\[^]|[^\\$`])+)(?!(?<=\s)\$[\w\\])\$/;
/** Notebooks write these without dollars. */
const ENVIRONMENT =
  /^(\\begin\{((?:equation|(?:fl)?align|alignat|gather|eqnarray|multline|split|aligned|array|cases|[pbvBV]?matrix)\*?)\}[^]*?\\end\{\2\})/;
/** Jupyter's Markdown needs these backslashes doubled. */
const BRACKETS = /^\\\\\[([^]+?)\\\\\]/;
const PARENTHESES = /^\\\\\(([^]+?)\\\\\)/;
const REFERENCE = /^(\\(?:eq)?ref\{[^{}]*\})/;

export interface MathsToken {
  type: "maths";
  raw: string;
  tex: string;
  display: boolean;
}

/** A formula that has its lines to itself. */
export function blockAt(source: string): MathsToken | undefined {
  const token = firstOf([DISPLAY, ENVIRONMENT], source, true);
  return token && /^ *(\n|$)/.test(source.slice(token.raw.length)) ? token : undefined;
}

/** A notebook has forms that in a lecture's text may well mean what they say. */
export function formulaAt(source: string, before: string, notebook: boolean): MathsToken | undefined {
  if (!/^[$\\]/.test(source)) return undefined;
  // As in "5 $ a day, or 30 $".
  const isUnit = /\d ?$/.test(before.slice(-2));
  const inline = [INLINE, PADDED, ...(isUnit ? [] : [notebook ? LOOSE : LETTERS])];
  return notebook
    ? (firstOf([DISPLAY, BRACKETS, ENVIRONMENT], source, true) ??
        firstOf([...inline, PARENTHESES, REFERENCE], source, false))
    : (firstOf([DISPLAY], source, true) ?? firstOf(inline, source, false));
}

/** Finds the formulae anywhere in a text. */
export function formulaePattern(notebook: boolean): RegExp {
  const forms = [DISPLAY, INLINE, ...(notebook ? [LOOSE, BRACKETS, PARENTHESES] : [])];
  return new RegExp(forms.map(({ source }) => source.slice(1)).join("|"), "g");
}

function firstOf(forms: RegExp[], source: string, display: boolean): MathsToken | undefined {
  for (const form of forms) {
    const match = form.exec(source);
    if (!match) continue;
    // The space of a last `\ ` belongs to the formula.
    const tex = match[1]!.trim().replace(/\\$/, "\\ ");
    return { type: "maths", raw: match[0], tex, display };
  }
  return undefined;
}
