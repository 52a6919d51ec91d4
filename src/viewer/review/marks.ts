/** Marks the words, formulas and table cells that differ between two parts of the page, as they are drawn. */
import { diffArrays } from "diff";
import { align, likeness } from "../../trace/diff/align.js";

const TAGS = ["del", "ins"] as const;
const MOST_EDITS = 2000;
/** Drawn by libraries, or redrawn when the reader opens a value. */
const UNMARKED = "svg, .drawing, .label, .value-line, .value-body";
const BLOCKS = "p, li, pre, div, caption, h1, h2, h3, h4, h5, h6";
const WORD = /[\p{L}\p{M}\p{N}_]+(?:\.\d+)?|\s+|[^]/gu;

/** A stretch of one text node, or a whole formula. */
interface Token {
  text: string;
  node?: Text | HTMLElement;
  start: number;
}

/** Can be called again after either side has been redrawn. True if the marks show all that differs. */
export function markDifferences(before: HTMLElement, after: HTMLElement): boolean {
  for (const side of [before, after]) {
    for (const mark of side.querySelectorAll("[data-word]")) mark.replaceWith(...mark.childNodes);
    for (const marked of side.querySelectorAll("[data-differs]")) marked.removeAttribute("data-differs");
  }
  const sameMarkup = markupOf(before) === markupOf(after);
  const [oldTables, newTables] = [tablesIn(before), tablesIn(after)];
  const byCell = oldTables.length === newTables.length;
  if (byCell) oldTables.forEach((table, at) => markCells(table, newTables[at]!));
  markWords(before, after, byCell ? `${UNMARKED}, tr` : UNMARKED);
  return sameMarkup && [before, after].some((side) => side.querySelector("[data-word], [data-differs]"));
}

function tablesIn(side: HTMLElement): HTMLTableElement[] {
  return [...side.querySelectorAll("table")].filter((table) => !table.closest(UNMARKED));
}

/** What a reader could miss: where a link leads, and which styles and pictures there are. */
function markupOf(side: HTMLElement): string {
  return [...side.querySelectorAll("a, img, strong, em, [style]")]
    .filter((element) => !element.closest(`${UNMARKED}, [data-maths]`))
    .map((element) => [
      element.localName,
      ...["href", "src", "style"].map((name) => element.getAttribute(name)),
    ])
    .join();
}

function markCells(before: HTMLTableElement, after: HTMLTableElement): void {
  const textOf = (element: Element) =>
    tokensIn(element, UNMARKED)
      .map(({ text }) => text)
      .join("");
  const cellsOf = (table: HTMLTableElement) => [...table.rows].map((row) => [...row.cells]);
  const [old, now] = [cellsOf(before), cellsOf(after)];
  const [oldKeys, newKeys] = [old, now].map((rows) => rows.map((row) => row.map(textOf).join("\t"))) as [
    string[],
    string[],
  ];
  for (const [x = -1, y = -1] of align(oldKeys, newKeys, (x, y) => likeness(oldKeys[x]!, newKeys[y]!))) {
    const [a = [], b = []] = [old[x], now[y]];
    const columns =
      a.length === b.length ? a.map((_, at) => [at, at]) : align(a.map(textOf), b.map(textOf), () => 0);
    for (const [left = -1, right = -1] of columns) {
      const cells = [a[left], b[right]];
      if (cells[0] && cells[1] && textOf(cells[0]) === textOf(cells[1])) continue;
      for (const cell of cells) cell?.setAttribute("data-differs", "");
      markWords(cells[0], cells[1], UNMARKED);
    }
  }
}

function markWords(before: Element | undefined, after: Element | undefined, skipped: string): void {
  const sides = [before, after].map((side) => (side ? tokensIn(side, skipped) : [])) as [Token[], Token[]];
  const [old, now] = sides.map((tokens) => tokens.map(({ text }) => text)) as [string[], string[]];
  const parts = diffArrays(old, now, { maxEditLength: MOST_EDITS }) ?? [];
  for (const [side, tokens] of sides.entries()) {
    const differs = parts
      .filter((part) => !(side ? part.removed : part.added))
      .flatMap((part) => part.value.map(() => part.added || part.removed));
    // A space between two marked words is marked too, so that they read as one phrase.
    const marked = tokens.filter(
      ({ text }, at) => differs[at] || (text === " " && differs[at - 1] && differs[at + 1]),
    );
    // From the end, since wrapping splits a text node.
    for (const token of joinNeighbours(marked).reverse()) wrap(token, TAGS[side]!);
  }
}

function tokensIn(parent: Node, skipped: string): Token[] {
  return [...parent.childNodes].flatMap((node): Token[] => {
    if (node instanceof Text)
      return [...node.data.matchAll(WORD)].map(({ 0: text, index }) => ({ text, node, start: index }));
    if (!(node instanceof HTMLElement) || node.matches(skipped)) return [];
    if (node.matches("[data-maths]"))
      return [{ text: `$${(node.querySelector("annotation") ?? node).textContent}$`, node, start: 0 }];
    return [...tokensIn(node, skipped), ...(node.matches(BLOCKS) ? [{ text: "\n", start: 0 }] : [])];
  });
}

function joinNeighbours(tokens: Token[]): Token[] {
  const joined: Token[] = [];
  for (const token of tokens) {
    const last = joined.at(-1);
    if (last && last.node === token.node && last.start + last.text.length === token.start)
      last.text += token.text;
    else joined.push({ ...token });
  }
  return joined;
}

function wrap({ node, start, text }: Token, tag: string): void {
  if (node instanceof HTMLElement) return node.setAttribute("data-differs", "");
  if (!node || (!text.trim() && !node.parentElement!.closest("pre"))) return;
  // The node that the component made stays where it was, if only as an empty one.
  const part = node.splitText(start);
  part.splitText(text.length);
  const mark = document.createElement(tag);
  mark.dataset.word = "";
  part.replaceWith(mark);
  mark.append(part);
}
