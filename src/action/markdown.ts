/** GitHub-flavoured Markdown in which an author's text stays text. */
import { shorten } from "../trace/shorten.js";

/** Controls, line separators, marks that reorder text, and halves of characters. */
const INVISIBLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/gu;
const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

const WORDS = /^[\p{L}\p{N}](?:[\p{L}\p{M}\p{N} ,;'’?()–—]|-(?!\d)|[.:!](?= |$))*$/u;
const LINKS_ITSELF = /[0-9a-f]{7}|www\./i;

/**
 * A code span. GitHub finds mentions, issue numbers, emoji and maths after it has undone backslash escapes,
 * so this is the one place where any text is safe.
 */
export function code(text: string, length = 120): string {
  const visible = shorten(text, length).replace(
    INVISIBLE,
    (mark) => ESCAPES[mark] ?? `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  if (visible.trim() === "") return `\`"${visible}"\``;
  const fence = "`".repeat(Math.max(0, ...(visible.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  const padding = /^[` ]|[` ]$/.test(visible) ? " " : "";
  return `${fence}${padding}${visible}${padding}${fence}`;
}

/** Ordinary words as they are, and anything else as code. Not for the start of a line. */
export function prose(text: string, length = 80): string {
  return text.length <= length && WORDS.test(text) && !LINKS_ITSELF.test(text)
    ? text.trimEnd()
    : code(text, length);
}

export function codeBlock(text: string): string {
  // Indented, so that nothing in it can close the block.
  return text
    .split(/\r\n?|\n/)
    .map((line) => `    ${line.replace(INVISIBLE, " ")}`)
    .join("\n");
}

/** A table splits at `|` even inside code. Parsers differ on `\\|`, so a zero-width space parts the two. */
export function row(...cells: string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll("\\|", "\\\u200b|").replaceAll("|", "\\|")).join(" | ")} |`;
}

/** Where a failure or a warning lies. */
export function place({ file, line, cell }: { file: string; line: number; cell?: number }): string {
  return cell ? `${code(file)}, cell ${cell}, line ${line}` : code(line ? `${file}:${line}` : file);
}

/** A path or query value inside a link's address. */
export function urlPart(text: string): string {
  return encodeURIComponent(text.replace(/\p{Cs}/gu, "\ufffd"))
    .replace(/[!'()*~]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll("%2F", "/");
}

export function number(value: number): string {
  return value.toLocaleString("en-US");
}

export function signed(value: number): string {
  return value === 0 ? "0" : `${value > 0 ? "+" : "−"}${number(Math.abs(value))}`;
}

export function count(value: number, noun: string): string {
  return `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** As many whole lines as fit, and then how many are missing. */
export function linesThatFit(lines: string[], length: number): string {
  let used = 0;
  const kept = lines.filter((line) => (used += line.length + 1) <= length);
  const missing = lines.length - kept.length;
  return (
    kept.join("\n") + (missing ? `\n\nAnd ${number(missing)} more, for which there is no room here.` : "")
  );
}
