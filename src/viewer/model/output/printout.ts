/** All that a lecture printed, as one text. Places in it are offsets. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import type { PrintRendering, Rendering } from "../../../trace/renderings.js";
import type { Output } from "../../../trace/replay.js";
import { onTerminal, type Span } from "./terminal.js";

/** Output is drawn in blocks of about this size, so that a step costs one block and not all that came before. */
const BLOCK = { lines: 25, characters: 2500 };

export interface Print extends Output {
  rendering: PrintRendering;
  from: number;
  to: number;
}

export interface Range {
  from: number;
  to: number;
}

export function isPrinted(rendering: Rendering): rendering is PrintRendering {
  return rendering.type === "stdout" || rendering.type === "stderr";
}

export class Printout {
  readonly prints: Print[] = [];
  readonly text: string;
  private readonly steps: number[];
  private readonly starts: number[];
  private blockStarts?: number[];

  constructor(outputs: Output[]) {
    let length = 0;
    for (const { step, line, rendering } of outputs) {
      if (isPrinted(rendering) && rendering.text)
        this.prints.push({ step, line, rendering, from: length, to: (length += rendering.text.length) });
    }
    this.text = this.prints.map(({ rendering }) => rendering.text).join("");
    this.steps = this.prints.map(({ step }) => step);
    this.starts = this.prints.map(({ from }) => from);
  }

  /** How much has been printed once `step` has run. */
  lengthAt(step: number): number {
    return this.prints[lastAtOrBefore(this.steps, step)]?.to ?? 0;
  }

  /** The line that is not yet ended, which is the prompt if the program waits for an answer. */
  lastLine(): string {
    return this.text.slice(this.text.lastIndexOf("\n") + 1);
  }

  printAt(offset: number): Print {
    return this.prints[lastAtOrBefore(this.starts, offset)]!;
  }

  within({ from, to }: Range): Print[] {
    return this.prints.slice(lastAtOrBefore(this.starts, from), lastAtOrBefore(this.starts, to - 1) + 1);
  }

  /** The most lines that one step prints in a range, counting no further than `most`. */
  mostLinesAtOnce(range: Range, most: number): number {
    let [longest, lines, latest] = [0, 0, -1];
    for (const { step, rendering } of this.within(range)) {
      lines = (step === latest ? lines : 0) + rendering.text.trimEnd().split("\n", Math.ceil(most)).length;
      [longest, latest] = [Math.max(longest, lines), step];
    }
    return Math.min(longest, most);
  }

  /** The number of lines in a range, counting no further than `most`. */
  lineCount({ from, to }: Range, most = Infinity): number {
    let count = 0;
    for (let at = from; at < to && count < most; count++) at = this.text.indexOf("\n", at) + 1 || to;
    return count;
  }

  /** The last `most` blocks of a range. */
  blocks({ from, to }: Range, most: number): Range[] {
    if (from >= to) return [];
    const starts = (this.blockStarts ??= blockStarts(this.text));
    const last = lastAtOrBefore(starts, to - 1);
    const first = Math.max(lastAtOrBefore(starts, from), last + 1 - most);
    return starts
      .slice(first, last + 1)
      .map((start, at) => ({ from: Math.max(from, start), to: Math.min(to, starts[first + at + 1] ?? to) }));
  }

  /** What a terminal shows of a range, and which print left each part there. */
  spans({ from, to }: Range): Span<Print>[] {
    return onTerminal(this.text.slice(from, to), (offset) => {
      const print = this.printAt(from + offset);
      return [print, print.to - from];
    });
  }
}

function blockStarts(text: string): number[] {
  const starts = [0];
  let lines = 0;
  for (let at = 0, end; at < text.length; at = end) {
    end = text.indexOf("\n", at) + 1 || text.length;
    // A long line is cut too, unless it writes over itself.
    // eslint-disable-next-line no-control-regex -- Backspace is what is looked for.
    if (end - at > 2 * BLOCK.characters && !/[\r\x08]./s.test(text.slice(at, end - 1))) {
      for (let cut = at + BLOCK.characters; cut < end; cut += BLOCK.characters)
        starts.push(text.codePointAt(cut - 1)! > 0xffff ? cut + 1 : cut);
    }
    if (++lines < BLOCK.lines && end - starts.at(-1)! < BLOCK.characters) continue;
    starts.push(end);
    lines = 0;
  }
  return starts;
}
