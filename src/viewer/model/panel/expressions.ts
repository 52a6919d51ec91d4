/**
 * Works through one Python statement to find the subscripts that it surely read. A part that may have been
 * skipped, as the right side of `and` may, counts only if the recorded values show that it was not.
 */
import type { Value } from "../../../trace/values/store.js";
import type { Read } from "./cursors.js";
import {
  arithmetic,
  comparison,
  isValue,
  type Operand,
  operandOf,
  sizeOf,
  subscript,
  truthOf,
} from "./operands.js";

const TOKEN =
  /#.*|[a-zA-Z]{0,2}("""|'''|"|')(?:\\[^]|[^\\])*?\1|\d[\w.]*|[\p{ID_Start}_]\p{ID_Continue}*|(?:\*\*|\/\/|<<|>>|[-+*/%&|^@<>=!:])=?|[^\s\\]/gu;
/** From the loosest to the tightest. */
const OPERATORS = [["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "//", "%", "@"]];
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!=", "is", "in", "not"];
const CONSTANTS = new Map<string, Operand>([
  ["None", null],
  ["True", 1],
  ["False", 0],
]);
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

class Unsupported extends Error {}

export class Evaluator {
  private readonly tokens: string[];
  private at = 0;
  private depth = 0;
  /** `outermost` ones lie in no brackets, so they are written to if `=` follows. */
  private reads: { read: Read; outermost: boolean }[] = [];

  constructor(
    code: string,
    private readonly lookUp: (name: string) => Value | undefined,
  ) {
    this.tokens = (code.match(TOKEN) ?? []).filter((token) => token[0] !== "#");
  }

  readsOfStatement(): Read[] {
    // What a `for` loops over is read on the first pass only, and what follows `assert x,` only on failure.
    if (this.take("def", "class", "for", "del", "with", "async", "except", "case")) return [];
    try {
      if (this.take("assert")) this.test();
      else this.assignment();
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      return [];
    }
    return this.tokens.includes(";") ? [] : this.reads.map(({ read }) => read);
  }

  private assignment(): void {
    this.take("if", "elif", "while", "return", "raise", "match");
    for (;;) {
      this.list();
      if (this.take("=")) this.reads = this.reads.filter(({ outermost }) => !outermost);
      else if (this.tokens[this.at]?.endsWith("=")) this.at++;
      else return;
    }
  }

  private take(...wanted: string[]): string | undefined {
    return wanted.includes(this.tokens[this.at]!) ? this.tokens[this.at++] : undefined;
  }

  /** Parses a part, and keeps its reads only if it ran. */
  private onlyIf(ran: boolean | undefined, parse: () => Operand): Operand {
    const count = this.reads.length;
    const result = parse();
    if (!ran) this.reads.length = count;
    return result;
  }

  /** Expressions between commas. A slice, a keyword argument or an entry of a dict has no known value. */
  private list(): Operand {
    if (this.take("yield")) this.take("from");
    const items: Operand[] = [];
    let tuple = false;
    const ends = (): boolean => [")", "]", "}", ",", ":", "=", undefined].includes(this.tokens[this.at]);
    do {
      if (tuple && ends() && this.tokens[this.at] !== ":") break;
      const starred = this.take("*", "**");
      let item = ends() ? undefined : this.test();
      while (this.depth && this.take(":", "=")) item = void (ends() || this.test());
      items.push(starred ? undefined : item);
    } while (this.take(",") && (tuple = true));
    return tuple ? items : items[0];
  }

  private test(): Operand {
    if (this.take("lambda")) throw new Unsupported();
    const start = this.reads.length;
    const first = this.logical("or");
    if (!this.take("if")) return first;
    const firstReads = this.reads.splice(start);
    const holds = truthOf(this.logical("or"));
    if (holds) this.reads.push(...firstReads);
    if (!this.take("else")) throw new Unsupported();
    const second = this.onlyIf(holds === false, () => this.test());
    return holds === undefined ? undefined : holds ? first : second;
  }

  private logical(operator: "or" | "and"): Operand {
    const next = (): Operand => (operator === "or" ? this.logical("and") : this.negation());
    let result = next();
    while (this.take(operator)) {
      const goesOn = truthOf(result) === (operator === "and");
      const right = this.onlyIf(goesOn, next);
      result = goesOn ? right : truthOf(result) === undefined ? undefined : result;
    }
    return result;
  }

  private negation(): Operand {
    if (this.take("not")) {
      const truth = truthOf(this.negation());
      return truth === undefined ? truth : Number(!truth);
    }
    let left = this.binary(0);
    let result = left;
    for (let operator, holds: boolean | undefined = true; (operator = this.take(...COMPARISONS));) {
      if (operator === "not" ? this.take("in") : operator === "is" && this.take("not"))
        operator += operator === "not" ? " in" : " not";
      const right = this.onlyIf(holds, () => this.binary(0));
      holds &&= comparison(operator, left, right);
      [left, result] = [right, holds === undefined ? holds : Number(holds)];
    }
    return result;
  }

  private binary(level: number): Operand {
    if (level === OPERATORS.length) return this.unary();
    let result = this.binary(level + 1);
    for (let operator; (operator = this.take(...OPERATORS[level]!));)
      result = arithmetic(operator, result, this.binary(level + 1));
    return result;
  }

  private unary(): Operand {
    const sign = this.take("-", "+", "~", "await");
    if (sign) return arithmetic(sign, 0, this.unary());
    const base = this.primary();
    return this.take("**") ? arithmetic("**", base, this.unary()) : base;
  }

  /** An atom with its attributes, calls and subscripts. */
  private primary(): Operand {
    const token = this.tokens[this.at++] ?? "";
    let result = this.atom(token);
    let path = /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(token) ? token : undefined;
    let indices: number[] = [];
    const finish = (outermost: boolean): void => {
      if (path && indices.length) this.reads.push({ read: [path, indices], outermost });
      [path, indices] = [undefined, []];
    };
    for (let opener; (opener = this.take(".", "(", "["));) {
      if (opener === ".") {
        const name = this.tokens[this.at++]!;
        if (indices.length) finish(false);
        path &&= `${path}.${name}`;
        const attribute = isValue(result) ? result.items[result.fields.indexOf(name)] : undefined;
        result = operandOf(attribute ?? (path ? this.lookUp(path) : undefined));
      } else if (opener === "(") {
        const name = indices.length ? undefined : path;
        finish(false);
        result = builtIn(name, this.within("("));
      } else {
        const found = subscript(result, this.within("["));
        result = found?.[0];
        if (found) indices.push(...found[1]);
        else path = undefined;
      }
    }
    finish(this.depth === 0);
    return result;
  }

  private atom(token: string): Operand {
    if (Object.hasOwn(CLOSERS, token)) {
      const inside = this.within(token);
      return token === "(" ? inside : undefined;
    }
    if (/^\d/.test(token)) return /^[\d_.]+$/.test(token) ? Number(token.replaceAll("_", "")) : undefined;
    if (/["']$/.test(token)) return /^(["'])([^\\"']*)\1$/.exec(token)?.[2];
    if (!/^[\p{ID_Start}_]/u.test(token)) throw new Unsupported();
    return CONSTANTS.has(token) ? CONSTANTS.get(token) : operandOf(this.lookUp(token));
  }

  /** What stands in brackets. A comprehension or lambda has names of its own, so it is passed over. */
  private within(opener: string): Operand {
    let [end, open, scoped] = [this.at, 1, false];
    for (; open && end < this.tokens.length; end++) {
      const token = this.tokens[end]!;
      open += Object.hasOwn(CLOSERS, token) ? 1 : ")]}".includes(token) ? -1 : 0;
      scoped ||= open === 1 && ["for", "lambda", ":="].includes(token);
    }
    if (scoped) return void (this.at = end);
    this.depth++;
    const result = this.list();
    this.depth--;
    if (!this.take(CLOSERS[opener]!)) throw new Unsupported();
    return result;
  }
}

function builtIn(name: string | undefined, given: Operand): Operand {
  if (name === "len") return sizeOf(given);
  if (name === "ord") return typeof given === "string" ? given.codePointAt(0) : undefined;
  if (name === "abs") return typeof given === "number" ? Math.abs(given) : undefined;
  const numbers = Array.isArray(given) && given.every((one) => typeof one === "number");
  return numbers && (name === "min" || name === "max") ? Math[name](...given) : undefined;
}
