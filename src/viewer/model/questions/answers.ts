/** Words a question, and judges a guess. */
import { pythonString } from "../../../trace/values/python-repr.js";
import type { Value } from "../../../trace/values/store.js";
import { valueText } from "../../../trace/values/text.js";
import { parseTerms, sameTerms } from "./literals.js";
import type { Asking, Truth } from "./questions.js";

const ROOM = 2000;
const MAX_DEPTH = 12;

/** The wording must not tell that the line fails. */
export function promptOf({ items }: Asking, code: string): string {
  const names = items.flatMap(({ name }) => name ?? []);
  const subject = /^\s*(async\s+)?def\s/.test(code) ? "this call" : "this line";
  if (names.length === items.length)
    return `What ${names.length > 1 ? "are" : "is"} \`${names.join("`, `")}\` after ${subject}?`;
  const { kind } = items.find(({ name }) => name === undefined)!.truth;
  const printing = kind === "printed" || (kind === "raised" && /\bprint\(/.test(code));
  const returning = kind === "returned" && /^\s*(return|def|async)\b/.test(code);
  const also = names.length > 0 ? `, and what is \`${names.join("`, `")}\` then` : "";
  return `What does ${subject} ${printing ? "print" : returning ? "return" : "give"}${also}?`;
}

export function answerOf(asking: Asking): string {
  return truthsOf(asking)
    .map((truth) => ("value" in truth ? written(truth.value) : truth.text))
    .join(", ");
}

/** Nothing, if too little of the value was recorded to tell. */
export function isRight(guess: string, asking: Asking): boolean | undefined {
  const truths = truthsOf(asking);
  if (truths.length === 1 && matches(guess, truths[0]!)) return true;
  if (truths.length > 1 && equal(`(${guess})`, `(${answerOf(asking)})`)) return true;
  return truths.every((truth) => !("value" in truth) || literal(truth.value, 0) !== undefined)
    ? false
    : undefined;
}

/** In the order of the prompt. */
function truthsOf({ items }: Asking): Truth[] {
  return items
    .toSorted((a, b) => Number(a.name !== undefined) - Number(b.name !== undefined))
    .map(({ truth }) => truth);
}

function matches(guess: string, truth: Truth): boolean {
  const [only, second] = parseTerms(guess);
  if (!("value" in truth)) {
    if (truth.kind === "raised") return /^[\w.]+/.exec(guess.trim())?.[0] === /^[\w.]+/.exec(truth.text)?.[0];
    const readings =
      only?.kind === "string" && !second && truth.kind === "printed" ? [guess, only.text] : [guess];
    const dense = (text: string) => text.replace(/\s/g, "");
    return readings.some((text) => equal(text, truth.text) || dense(text) === dense(truth.text));
  }
  const { value } = truth;
  if (value.kind === "str" && guess.trim() === value.text) {
    // Without its quotes, `12` is a number and `True` a truth value, and that is what is being asked.
    return second !== undefined || (only?.kind === "word" && !/^(True|False|None)$/.test(only.text));
  }
  const forms = [written(value), literal(value, 0) ?? ""];
  return forms.some((form) => equal(guess, form) || (second !== undefined && equal(`(${guess})`, form)));
}

function equal(guess: string, truth: string): boolean {
  return sameTerms(parseTerms(guess), parseTerms(truth));
}

function written(value: Value): string {
  const plain = ["list", "tuple", "set", "dict"].includes(value.type) || value.kind === "array";
  return (plain && literal(value, 0)) || valueText(value, ROOM);
}

/** In full, with arrays and deques as lists. Nothing, if a part is missing. */
function literal(value: Value, depth: number): string | undefined {
  const { kind, type, items, keys, details } = value;
  if (
    kind === "unseen" ||
    kind === "table" ||
    depth > MAX_DEPTH ||
    details.length !== undefined ||
    details.shown
  )
    return undefined;
  if (kind === "str") return pythonString(value.text!);
  if (!["list", "set", "dict", "array"].includes(kind)) return valueText(value, ROOM);
  let parts: string[] = [];
  for (const [at, item] of items.entries()) {
    const [key, part] = [kind === "dict" ? literal(keys[at]!, depth + 1) : "", literal(item, depth + 1)];
    if (key === undefined || part === undefined) return undefined;
    parts.push(key ? `${key}: ${part}` : part);
  }
  if (kind === "array" && parts.length > 0) {
    for (const size of details.shape!.toReversed())
      parts = Array.from(
        { length: parts.length / size },
        (_, at) => `[${parts.slice(at * size, (at + 1) * size).join(", ")}]`,
      );
    return parts[0];
  }
  if (kind === "set" && parts.length === 0) return "set()";
  if (kind === "set" || kind === "dict") return `{${parts.join(", ")}}`;
  return type === "tuple" ? `(${parts.join(", ")}${parts.length === 1 ? "," : ""})` : `[${parts.join(", ")}]`;
}
