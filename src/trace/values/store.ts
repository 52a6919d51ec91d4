/** Values as they were at a step. */
import { lastAtOrBefore } from "../bisect.js";
import type { Details, Form, Item, Kind, Patch, Ref, State, StoredValues } from "../stored-values.js";
import { pythonFloat } from "./python-repr.js";

/** Children are read on demand and may lead back to their parent: watch `identity` when walking. */
export interface Value {
  readonly kind: Kind;
  readonly type: string;
  /** Set for mutable objects: a small number that is the same under every name and at every step. */
  readonly identity: number | undefined;
  /** A scalar as Python writes it (a string bare, without quotes), or an object's own `repr`. */
  readonly text: string | undefined;
  /** Elements, a dict's values, an object's attributes, or shown cells row by row. */
  readonly items: readonly Value[];
  /** A dict's keys, matching `items`. */
  readonly keys: readonly Value[];
  /** An object's attribute names, matching `items`. */
  readonly fields: readonly string[];
  readonly details: Details;
}

interface History {
  identity: number;
  steps: number[];
  versions: (State | Patch)[];
}

const NOTHING: readonly never[] = [];
const NO_DETAILS: Details = {};
// Far above any `max_string`, but parts that double at each level cannot fill the memory.
const LONGEST_TEXT = 10_000_000;

export class ValueStore {
  private readonly histories = new Map<Ref, History>();
  private texts = { step: -1, byRef: new Map<Ref, string>() };
  private readonly firstSteps: number[] = [];

  constructor(private readonly stored: StoredValues) {
    for (const [step, ref, version] of stored.changes) {
      let history = this.histories.get(ref);
      if (!history) {
        history = { identity: this.histories.size + 1, steps: [], versions: [] };
        this.histories.set(ref, history);
        this.firstSteps.push(step);
      }
      history.steps.push(step);
      history.versions.push(version);
    }
  }

  /** What a variable stands for: the content of its cell if it has one, or else `ref` itself. */
  resolve(ref: Ref, step: number): Ref {
    const history = this.histories.get(ref);
    const first = history?.versions[0];
    if (!Array.isArray(first) || this.stored.forms[first[0]]?.kind !== "cell") return ref;
    const last = lastAtOrBefore(history!.steps, step);
    const [content] = last < 0 ? [] : stateAt(history!.versions, last)[1];
    return typeof content === "number" ? content : -1;
  }

  at(bound: Ref, step: number): Value {
    const ref = this.resolve(bound, step);
    const entry = this.stored.values[ref];
    if (entry === null) return scalar("none", "NoneType", "None");
    if (typeof entry === "boolean") return scalar("bool", "bool", entry ? "True" : "False");
    if (typeof entry === "number") return scalar("int", "int", String(entry));
    if (typeof entry === "string") return scalar("str", "str", entry);
    if (entry?.length) return this.read(entry, step, undefined);
    const history = this.histories.get(ref);
    const last = history ? lastAtOrBefore(history.steps, step) : -1;
    if (!history || last < 0) return scalar("unseen", "object", undefined);
    return this.read(stateAt(history.versions, last), step, history.identity);
  }

  /** The steps at which a mutable object itself changed, its first sighting included. */
  changesOf(ref: Ref): readonly number[] {
    return this.histories.get(ref)?.steps ?? NOTHING;
  }

  /** The step at which the object with an `identity` was first recorded. */
  firstSeen(identity: number): number {
    return this.firstSteps[identity - 1]!;
  }

  /** `ref` and every mutable object within it at `step`, each once. */
  objectsWithin(ref: Ref, step: number): Ref[] {
    const seen = new Set([ref]);
    const objects: Ref[] = [];
    for (const next of seen) {
      const history = this.histories.get(next);
      let state: unknown = this.stored.values[next];
      if (history) {
        objects.push(next);
        const last = lastAtOrBefore(history.steps, step);
        state = last < 0 ? null : stateAt(history.versions, last);
      }
      if (!Array.isArray(state)) continue;
      const [form, items] = state as State;
      if (Array.isArray(items) && !this.stored.forms[form]?.cells)
        for (const item of items) seen.add(item as Ref);
    }
    return objects;
  }

  private read([formIndex, content, details]: State, step: number, identity: number | undefined): Value {
    const form = this.stored.forms[formIndex] ?? { kind: "unseen", type: "object" };
    if (typeof content === "string") {
      return { ...scalar(form.kind, form.type, content), identity, details: details ?? NO_DETAILS };
    }
    const { cells } = form;
    const child = cells ? (item: Item) => cell(cells, item) : (item: Item) => this.at(item as Ref, step);
    const whole = details?.parts ? { ...details, text: this.joined(details.parts, step) } : details;
    return new Composite(form, identity, whole ?? NO_DETAILS, content, child);
  }

  /** A text from its parts. Those of one step are kept, since a chain's objects share most of theirs. */
  private joined(parts: (string | Ref)[], step: number): string {
    if (step !== this.texts.step) this.texts = { step, byRef: new Map() };
    const { byRef } = this.texts;
    const textOf = (ref: Ref): string => {
      if (!byRef.has(ref)) {
        byRef.set(ref, ""); // Ends a cycle, which only a damaged trace has.
        const history = this.histories.get(ref);
        const last = history ? lastAtOrBefore(history.steps, step) : -1;
        const details = last < 0 ? undefined : stateAt(history!.versions, last)[2];
        byRef.set(ref, details?.parts ? this.joined(details.parts, step) : (details?.text ?? ""));
      }
      return byRef.get(ref)!;
    };
    let text = "";
    for (const part of parts)
      if (text.length < LONGEST_TEXT) text += typeof part === "string" ? part : textOf(part);
    return text;
  }
}

class Composite implements Value {
  readonly kind: Kind;
  readonly type: string;
  readonly text: string | undefined;
  readonly fields: readonly string[];
  private readItems?: Value[];
  private readKeys?: Value[];

  constructor(
    form: Form,
    readonly identity: number | undefined,
    readonly details: Details,
    private readonly content: Item[],
    private readonly child: (item: Item) => Value,
  ) {
    this.kind = form.kind;
    this.type = form.type;
    this.text = details.text;
    this.fields = form.fields ?? NOTHING;
  }

  get items(): readonly Value[] {
    return (this.readItems ??= this.kind === "dict" ? this.alternate(1) : this.content.map(this.child));
  }

  get keys(): readonly Value[] {
    return (this.readKeys ??= this.kind === "dict" ? this.alternate(0) : []);
  }

  private alternate(parity: number): Value[] {
    return this.content.filter((_, index) => index % 2 === parity).map(this.child);
  }
}

function scalar(kind: Kind, type: string, text: string | undefined): Value {
  return {
    kind,
    type,
    identity: undefined,
    text,
    items: NOTHING,
    keys: NOTHING,
    fields: NOTHING,
    details: NO_DETAILS,
  };
}

function cell(kind: "bool" | "int" | "float", item: Item): Value {
  if (typeof item === "string") return scalar(kind, kind, item);
  if (typeof item === "boolean") return scalar(kind, kind, item ? "True" : "False");
  return scalar(kind, kind, kind === "float" ? pythonFloat(item) : String(item));
}

/** Starts from the nearest whole state; the tracer writes one often enough to keep this short. */
function stateAt(versions: (State | Patch)[], last: number): State {
  let first = last;
  while (first > 0 && !Array.isArray(versions[first])) first--;
  const whole = versions[first] as State;
  if (first === last) return whole;
  const items = [...(whole[1] as Item[])];
  for (let index = first + 1; index <= last; index++) {
    for (const [start, removed, ...inserted] of (versions[index] as Patch).edit)
      items.splice(start, removed, ...inserted);
  }
  return [whole[0], items, (versions[last] as Patch).details];
}
