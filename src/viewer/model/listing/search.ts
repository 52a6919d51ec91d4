/** Finding words in the text and code of lectures. */
import { hides } from "./folds.js";
import type { Lecture } from "../lecture.js";
import type { Position } from "../stepping/navigation.js";
import { isInspection, type Rendering } from "../../../trace/renderings.js";
import type { Print } from "../output/printout.js";
import { everShown } from "../timeline.js";
import { shownLines } from "./rows.js";
import { placeName } from "./place-names.js";

export interface Passage {
  text: string;
  code: boolean;
  /** As in "line 3" or "cell 2, line 1". */
  place: string;
  /** Where it is run or rendered; a bare line for code that never ran. */
  position: Partial<Position>;
  /** `text` without case or accents, letter for letter. */
  folded: string;
}

/** All that the page shows, in its order. Notes that start hidden are not given away. */
export function passagesOf({ trace, rows, executions, printout }: Lecture): Passage[] {
  const lines = shownLines(trace);
  const passages: Passage[] = [];
  const printsByRow = new Map(rows.all.map((row) => [row, [] as Print[]]));
  for (const print of printout.prints) printsByRow.get(rows.at(print.line))!.push(print);
  for (const row of rows.all) {
    const seen = new Set([""]);
    const add = (written: string, code: boolean, line: number, step: number | undefined): void => {
      const text = written.replace(/\s+/g, " ").trim();
      if (seen.has(text)) return;
      seen.add(text);
      passages.push({
        text,
        code,
        place: placeName(trace, line),
        // Pointing out a line opens its cell.
        position: step === undefined ? { line } : hides(row.cell, "input") ? { step, line } : { step },
        folded: fold(text),
      });
    };
    if (row.kind === "code")
      for (let line = row.first; line <= row.last; line++)
        add(lines[line - 1]!, true, line, executions.of(row.first)[0]);
    const words = (renderings: Rendering[]) =>
      renderings
        .filter(({ type }) => type !== "note" || trace.notes === "shown")
        .map(wordsOf)
        .join(" ");
    const unreached = row.cell?.kind === "markdown" && executions.of(row.first).length === 0;
    row.passes.items.forEach((renderings, pass) =>
      add(words(renderings), false, row.first, unreached ? undefined : row.passes.steps[pass]),
    );
    for (const { step, rendering } of printsByRow.get(row)!) add(rendering.text, true, row.first, step);
    for (const output of row.screens ? everShown(row.screens).flatMap(({ item }) => item) : [])
      for (const { step, item } of "versions" in output ? everShown(output.versions) : [])
        add(words(item), true, row.first, step);
  }
  return passages;
}

export function termsOf(query: string): string[] {
  return fold(query).split(/\s+/).filter(Boolean);
}

export function matches(passage: Passage, terms: string[]): boolean {
  return terms.every((term) => passage.folded.includes(term));
}

/** The part of a passage around its first match, in pieces: every second one matched. */
export function excerpt({ text, folded }: Passage, terms: string[]): string[] {
  const pattern = new RegExp(terms.map((term) => term.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|"), "g");
  const from = folded.lastIndexOf(" ", folded.search(pattern) - 30) + 1;
  const to = from + 200;
  const pieces: string[] = [];
  let done = from;
  for (const match of folded.slice(from, to).matchAll(pattern)) {
    const start = from + match.index;
    pieces.push(text.slice(done, start), text.slice(start, (done = start + match[0].length)));
  }
  pieces.push(text.slice(done, to) + (to < text.length ? "…" : ""));
  if (from > 0) pieces[0] = `…${pieces[0]}`;
  return pieces;
}

/** Keeps every letter's offset, so that a match in the result marks the same place in the original. */
function fold(text: string): string {
  return text.replace(/[A-Z\u00c0-\u1fff]/g, (letter) => letter.normalize("NFD").toLowerCase()[0]!);
}

export function wordsOf(rendering: Rendering): string {
  if (isInspection(rendering)) return rendering.text;
  switch (rendering.type) {
    case "text":
    case "system_text":
      return rendering.verbatim ? rendering.text : withoutMarkup(rendering.text);
    case "note":
      return withoutMarkup(rendering.text);
    case "notice":
    case "result":
    case "error":
      return rendering.text;
    case "html":
      return rendering.text.replace(/<style[^]*?<\/style>|<[^<>]*>/g, " ");
    case "link": {
      const { title, authors = [] } = rendering.reference ?? {};
      return [...new Set([rendering.text, title, ...authors])].join(" ");
    }
    case "table":
      return [rendering.caption, ...rendering.headers, ...rendering.rows.flat()].join(" ");
    case "image":
      return rendering.alt ?? "";
    case "plot":
      return typeof rendering.spec?.title === "string" ? rendering.spec.title : "";
    default:
      return "";
  }
}

const TEX_MARKUP = /\\(left|right|text|math[a-z]+|operatorname|frac)\b|\\[!,;]?|[{}]/g;

function withoutMarkup(markdown: string): string {
  return markdown
    .replace(/^ *(#+|[-*>]) +/gm, "")
    .replace(/\[([^[\]]*)\]\([^()]*\)/g, "$1")
    .replace(/\$\$?([^$]*[\\^_][^$]*)\$\$?/g, (_, tex: string) => tex.replace(TEX_MARKUP, " "))
    .replace(/<br ?\/?>/g, " ")
    .replace(/<\/?[a-z][^<>]*>|\*(?=\S)|(?<=\S)\*|`/g, "");
}
