/** What a terminal makes of text: it obeys carriage returns, backspaces and erasing, and shows no escape codes. */
/* eslint-disable no-control-regex -- Control characters are the subject. */

export interface Span<Source> {
  text: string;
  source: Source;
}

const CONTROL = /[\r\x07\x08\x1b]/;
const TOKEN = /\x1b\[[\d;?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|[^]/guy;
/** Of a line that a progress bar has written over for long, only this much of the end can still show. */
const REWRITTEN_TAIL = 4000;

/** `sourceAt` gives what wrote the character at an offset, and the offset at which its writing ends. */
export function onTerminal<Source>(
  text: string,
  sourceAt: (offset: number) => [Source, number],
): Span<Source>[] {
  const spans: Span<Source>[] = [];
  const put = (text: string, source: Source): void => {
    const last = spans.at(-1);
    if (last?.source === source) last.text += text;
    else spans.push({ text, source });
  };
  for (let start = 0, end; start < text.length; start = end) {
    end = text.indexOf("\n", start) + 1 || text.length;
    if (CONTROL.test(text.slice(start, end))) {
      const recent = end - start > REWRITTEN_TAIL ? text.lastIndexOf("\r", end - REWRITTEN_TAIL) : start;
      for (const cell of cells(text, Math.max(start, recent), end)) put(cell.text, sourceAt(cell.source)[0]);
      continue;
    }
    for (let at = start; at < end;) {
      const [source, until] = sourceAt(at);
      put(text.slice(at, (at = Math.min(until, end))), source);
    }
  }
  return spans;
}

/** The characters that are left on one line, each with the offset that it came from. */
function cells(text: string, start: number, end: number): Span<number>[] {
  const line: Span<number>[] = [];
  let column = 0;
  for (const { 0: token, index } of text.slice(start, end).matchAll(TOKEN)) {
    const source = start + index;
    if (token === "\r") column = 0;
    else if (token === "\b") column = Math.max(0, column - 1);
    else if (token === "\n") line.push({ text: token, source });
    else if (token === "\x1b[K" || token === "\x1b[0K") line.length = column;
    else if (token === "\x1b[2K")
      line.splice(0, Infinity, ...line.slice(0, column).map(() => ({ text: " ", source })));
    else if (!CONTROL.test(token)) line[column++] = { text: token, source };
  }
  return line;
}
