/** Words a question, and judges a guess. */
import type { Value } from "../../../trace/values/store.js";
import { literalText, valueText, WHOLE_ROOM } from "../../../trace/values/text.js";
import { parseTerms, sameTerms } from "./literals.js";
import type { Asking, Truth } from "./questions.js";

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
  return truths.every((truth) => !("value" in truth) || literalText(truth.value) !== undefined)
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
  const forms = [written(value), literalText(value) ?? ""];
  return forms.some((form) => equal(guess, form) || (second !== undefined && equal(`(${guess})`, form)));
}

function equal(guess: string, truth: string): boolean {
  return sameTerms(parseTerms(guess), parseTerms(truth));
}

function written(value: Value): string {
  const plain = ["list", "tuple", "set", "dict"].includes(value.type) || value.kind === "array";
  return (plain && literalText(value)) || valueText(value, WHOLE_ROOM);
}
