/** Python literals and printed text, read into a form in which spacing and the kind of quotes no longer count. */

export type Term =
  | { kind: "string" | "word"; text: string }
  /** `step` is the worth of the last digit given, and 0 for an integer. */
  | { kind: "number"; text: string; value: number; step: number }
  | { kind: "group"; text: string; terms: Term[] };

const STRING = /(?<![\p{L}\p{N}])(?:'((?:\\.|[^'\\\n])*)'|"((?:\\.|[^"\\\n])*)")/u;
const NUMBER = /((?:(?<![\p{L}\p{N})\]])-\s*)?(?:\d[\d_]*(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)/u;
const TOKEN = new RegExp(`${STRING.source}|${NUMBER.source}|[\\p{L}\\p{N}_]+|\\S`, "gu");
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", 0: "\0" };

export function parseTerms(text: string): Term[] {
  const open: (Term & { kind: "group" })[] = [{ kind: "group", text: "", terms: [] }];
  // Phones put in curly quotes by themselves.
  const plain = text.normalize().replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replaceAll("−", "-");
  for (const [token, single, double, number] of plain.matchAll(TOKEN)) {
    const { text: opener, terms } = open.at(-1)!;
    const quoted = single ?? double;
    if (quoted !== undefined) terms.push({ kind: "string", text: unescaped(quoted) });
    else if (number !== undefined) terms.push(numberOf(number.replace(/[_\s]/g, "")));
    else if (Object.hasOwn(CLOSERS, token)) {
      open.push({ kind: "group", text: token, terms: [] });
      terms.push(open.at(-1)!);
    } else if (token === CLOSERS[opener]) open.pop();
    else terms.push({ kind: "word", text: token });
  }
  return open[0]!.terms;
}

export function sameTerms(guess: Term[], truth: Term[]): boolean {
  return guess.length === truth.length && guess.every((term, at) => sameTerm(term, truth[at]!));
}

function sameTerm(guess: Term, truth: Term): boolean {
  if (guess.kind === "number" && truth.kind === "number") {
    // As text, since integers may be too long for a float.
    if (guess.step === 0 && truth.step === 0) return guess.text === truth.text;
    if (guess.step === 0 || truth.step === 0) return guess.value === truth.value;
    return Math.abs(guess.value - truth.value) <= guess.step * (0.5 + 1e-9);
  }
  if (guess.kind !== truth.kind || guess.text !== truth.text) return false;
  if (guess.kind !== "group" || truth.kind !== "group") return true;
  const [guessed, wanted] = [itemsOf(guess.terms), itemsOf(truth.terms)];
  if (guessed.length !== wanted.length) return false;
  if (guess.text !== "{") return guessed.every((item, at) => sameTerms(item, wanted[at]!));
  // Sets and dicts are equal in any order.
  return guessed.every((item) => {
    const at = wanted.findIndex((other) => sameTerms(item, other));
    return at >= 0 && wanted.splice(at, 1).length > 0;
  });
}

/** What stands between commas. */
function itemsOf(terms: Term[]): Term[][] {
  const items: Term[][] = [[]];
  for (const term of terms) {
    if (term.kind === "word" && term.text === ",") items.push([]);
    else items.at(-1)!.push(term);
  }
  return items.filter((item) => item.length > 0);
}

function numberOf(text: string): Term {
  const [, decimals, exponent] = /^[^.eE]*(?:\.(\d*))?(?:[eE](.*))?$/.exec(text)!;
  const whole = decimals === undefined && exponent === undefined;
  return {
    kind: "number",
    text,
    value: Number(text),
    step: whole ? 0 : 10 ** (Number(exponent ?? 0) - (decimals?.length ?? 0)),
  };
}

function unescaped(text: string): string {
  return text.replace(/\\(?:x(\w\w)|u(\w{4})|(.))/g, (_, short?: string, long?: string, letter?: string) =>
    letter === undefined ? String.fromCharCode(parseInt((short ?? long)!, 16)) : (ESCAPES[letter] ?? letter),
  );
}
