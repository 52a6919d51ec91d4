/** Sets one statement's renderings: short texts and links run on as a sentence; the rest stand side by side. */
import type { LinkRendering, Rendering, TextRendering } from "../../trace/renderings.js";
import { asPhrase, type Phrase } from "../markdown/parse.js";

export interface Line extends Pick<Phrase, "tag" | "start"> {
  /** Among the statement's renderings. */
  index: number;
  words: { index: number; rendering: TextRendering | LinkRendering; markdown: string }[];
}

export type Piece = Line | { index: number; rendering: Rendering };

export function arrange(renderings: Rendering[], notes: boolean): Piece[] {
  const pieces: Piece[] = [];
  renderings.forEach((rendering, index) => {
    if (rendering.type === "note" && !notes) return;
    const phrase = phraseOf(rendering);
    if (!phrase) return void pieces.push({ index, rendering });
    const word = { index, rendering: rendering as TextRendering | LinkRendering, markdown: phrase.markdown };
    const last = pieces.at(-1);
    if (last && "words" in last && continues(last, phrase, rendering)) last.words.push(word);
    else pieces.push({ index, tag: phrase.tag, start: phrase.start, words: [word] });
  });
  return pieces;
}

/** Texts arrive trimmed, so the spaces between them are put back, except beside punctuation. */
export function needsSpace(before: string, after: string): boolean {
  return !/[([{“‘]$/.test(before) && !/^([.,;:!?](?!\S)|[)\]}”’])/.test(after);
}

function phraseOf(rendering: Rendering): Phrase | undefined {
  if (rendering.type === "link") return { tag: "p", markdown: "" };
  return rendering.type === "text" && !rendering.verbatim ? asPhrase(rendering.text) : undefined;
}

/** A helper under `@stepover` may render a heading and several paragraphs on one line; those must stay apart. */
function continues(line: Line, phrase: Phrase, rendering: Rendering): boolean {
  if (phrase.tag !== "p") return false;
  const previous = line.words.at(-1)!;
  if (rendering.type === "link" || previous.rendering.type === "link") return true;
  return !line.tag.startsWith("h") && !`${previous.markdown}${phrase.markdown}`.includes("\n");
}
