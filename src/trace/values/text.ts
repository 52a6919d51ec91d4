/** Values on one line, as Python would write them. The panel, the diff and the questions all write them here. */
import { pythonString } from "./python-repr.js";
import type { Value } from "./store.js";
import { counted, grouped } from "../counts.js";
import { axesOf, axisOf, indexAt, placesAt } from "./axes.js";
import type { Change, ChangeMark } from "./change.js";
import {
  builtInPart,
  fieldNames,
  hasParts,
  isContainer,
  isInstance,
  isNumber,
  lengthOf,
  missingFrom,
} from "./kinds.js";
import { type Digits, numberText } from "./numbers.js";

export interface Piece {
  text: string;
  tone?: "keyword" | "number" | "string" | "quiet";
  mark?: ChangeMark;
  /** The text stands for items that were left out, as in `… 3 more`. */
  elides?: true;
}

export const CELL_ROOM = 32;
/** Enough for all of a value of usual size. It keeps a huge one from costing time. */
export const WHOLE_ROOM = 2000;
const MAX_DEPTH = 12;
const SMALL_ARRAY = 8;
const ARRAY_NAMES: Record<string, string> = { ndarray: "array", Tensor: "tensor" };
const TONES: Partial<Record<Value["kind"], Piece["tone"]>> = {
  none: "keyword",
  bool: "keyword",
  int: "number",
  float: "number",
  complex: "number",
  str: "string",
  unseen: "quiet",
};

export function shapeText({ type, details }: Value): string {
  return `<${type} ${details.shape?.join("×")}>`;
}

/** The line stops after about `room` characters. Without `digits`, numbers are as Python writes them. */
export function pieces(value: Value, room: number, change?: Change, digits?: Digits): Piece[] {
  return new Line(room, digits).value(value, change).pieces;
}

/** `other` is the value before or after a change, from which this one must read differently. */
export function valueText(value: Value, room: number, digits?: Digits, other?: Value): string {
  if (!hasParts(value)) return leafText(value, room, digits, other);
  return new Line(room, digits).value(value).text;
}

/** In full, as a reader would type it: an array or a deque is a list. Nothing, if a part was not recorded. */
export function literalText(value: Value): string | undefined {
  return isWhole(value) ? new Line(Infinity, undefined, true).value(value).text : undefined;
}

/** How Python reaches one of a value's items: `.next`, `['a']`, `[1, 2]`. A key is cut to `room`. */
export function accessorOf(value: Value, at: number, room: number): string {
  const [key, field] = [value.keys[at], value.fields[at]];
  if (field) return at === 0 && builtInPart(value) ? "" : `.${field}`;
  if (key) return `[${valueText(key, room)}]`;
  const axes = value.details.shape ? axesOf(value) : [axisOf(value)];
  const indices = placesAt(axes, at).map((place, axis) => indexAt(axes[axis]!, place));
  return indices.length ? `${value.kind === "table" ? ".iloc" : ""}[${indices.join(", ")}]` : "";
}

/** Whether a value without parts needs more than one line of `room` characters. */
export function overflows(value: Value, room: number): boolean {
  const { text = "" } = value;
  return text.length > room || text.trimEnd().includes("\n") || missingFrom(value) > 0;
}

/** Short and plain enough to stand in a cell beside others. */
export function fitsCell(value: Value): boolean {
  if (value.kind === "math") return false;
  if (!hasParts(value)) return !overflows(value, CELL_ROOM);
  return isFlatTuple(value) && value.items.length <= 4 && valueText(value, 99, 4).length <= 24;
}

/** A tuple of plain values, such as a point or an array's shape. */
export function isFlatTuple({ kind, type, items }: Value): boolean {
  return kind === "list" && (type === "tuple" || type === "Size") && !items.some(hasParts);
}

export function toneOf(value: Value): Piece["tone"] {
  return TONES[value.kind];
}

/** A cycle reaches the depth limit, so it is never whole. */
function isWhole(value: Value, depth = 0): boolean {
  const { kind, details } = value;
  if (kind === "unseen" || kind === "table" || details.length !== undefined || details.shown) return false;
  if (kind === "object" || !hasParts(value)) return true;
  return depth < MAX_DEPTH && [...value.keys, ...value.items].every((part) => isWhole(part, depth + 1));
}

function leafText(value: Value, room: number, digits?: Digits, other?: Value): string {
  const { text, kind } = value;
  if (kind === "unseen") return "not recorded";
  if (text === undefined) return `<${value.type}>`;
  const cut = text.length > room || (value.details.length !== undefined && !hasParts(value));
  if (digits !== undefined && isNumber(value) && (!cut || kind === "float"))
    return numberText(value, digits, other);
  // A cut must not split a surrogate pair.
  const start = cut ? text.slice(0, room).replace(/[\ud800-\udbff]$/, "") : text;
  return (kind === "str" ? pythonString(start) : start.replace(/\s*\n\s*/g, " ")) + (cut ? "…" : "");
}

/** The names to write before an object's parts. A hook's dict reads best as `Node(val=5)` too. */
function fieldsOf(value: Value): readonly string[] | undefined {
  const names = isInstance(value) ? fieldNames(value) : undefined;
  return value.kind === "object" || names?.every((name) => /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name))
    ? names
    : undefined;
}

function brackets(value: Value): [string, string] {
  const { kind, type } = value;
  if (fieldsOf(value)) return [`${type}(`, ")"];
  if (type === "tuple" || type === "Size") return ["(", lengthOf(value) === 1 ? ",)" : ")"];
  if (kind === "set" && !lengthOf(value)) return [`${type}(`, ")"];
  const [open, close] = kind === "list" ? ["[", "]"] : ["{", "}"];
  return type === kind ? [open, close] : [`${type}(${open}`, `${close})`];
}

/** A container without the name of its class, so that `deque([1])` is written `[1]`. */
function asBuiltIn({ kind, type, identity, text, items, keys, fields, details }: Value): Value {
  return { kind, type: type === "tuple" ? type : kind, identity, text, items, keys, fields, details };
}

class Line {
  readonly pieces: Piece[] = [];

  constructor(
    private room: number,
    private readonly digits?: Digits,
    private readonly literal = false,
  ) {}

  get text(): string {
    return this.pieces.map(({ text }) => text).join("");
  }

  value(value: Value, change?: Change, around: Value[] = []): this {
    const mark = change?.mark;
    if (this.literal && value.kind === "object") {
      this.put(valueText(value, WHOLE_ROOM));
    } else if (this.literal && isContainer(value)) {
      this.container(asBuiltIn(value), change, around);
    } else if (!hasParts(value) || value.text !== undefined) {
      this.put(leafText(value, Math.max(this.room, 24), this.digits, change?.before), toneOf(value), mark);
    } else if (
      isInstance(value) &&
      (around.some(isInstance) || (value.details.notes && !value.items.length))
    ) {
      // An object that could not be seen into is not written as an empty one.
      this.put(`<${value.type}>`, undefined, mark);
    } else if (builtInPart(value)?.kind === "text") {
      this.textWithAttributes(value, change, [...around, value]);
    } else if (value.identity !== undefined && around.some(({ identity }) => identity === value.identity)) {
      this.put("[cycle]", "quiet", mark);
    } else if (around.length >= MAX_DEPTH) {
      this.put("[depth limit]", "quiet", mark);
    } else if (value.details.shape) {
      this.array(value, change, around);
    } else {
      this.container(value, change, [...around, value]);
    }
    return this;
  }

  private container(value: Value, change: Change | undefined, around: Value[]): void {
    // With no part to blame (an item went, or the whole was replaced), the brackets carry the mark.
    const mark = change?.parts.size ? undefined : change?.mark;
    const [open, close] = brackets(value);
    const [axis, fields] = [axisOf(value), fieldsOf(value)];
    this.put(open, undefined, mark);
    for (let at = 0; at < axis.length; at++) {
      if (at) this.put(", ");
      // A few plain items are hardly longer than the words that would stand for them.
      const nearlyDone = axis.length - at <= 2 && !value.items.slice(at).some(hasParts);
      if (at === axis.gap || this.room <= (nearlyDone ? -24 : 0)) {
        const hidesChange = [...(change?.parts.keys() ?? [])].some((changed) => changed >= at);
        const rest = at
          ? `${grouped(axis.length - at)} more`
          : counted(axis.length, fields ? "field" : "item");
        this.elide(`… ${rest}`, hidesChange ? "changed" : undefined);
        break;
      }
      const part = change?.parts.get(at);
      if (fields) this.put(at === 0 && builtInPart(value) ? "" : `${fields[at]}=`, "quiet");
      else if (value.kind === "dict") {
        this.value(value.keys[at]!, part?.mark === "new" ? part : undefined, around);
        this.put(": ");
      }
      this.value(value.items[at]!, part, around);
    }
    this.put(close, undefined, mark);
  }

  /** An exception or a class reads as usual, and its attributes follow. */
  private textWithAttributes({ items, fields }: Value, change: Change | undefined, around: Value[]): void {
    for (const [at, item] of items.entries()) {
      if (at && this.room <= 0) return this.elide(" …");
      if (at) this.put(at > 1 ? ", " : " · ");
      if (at) this.put(`${fields[at]}=`, "quiet");
      this.value(item, change?.parts.get(at), around);
    }
  }

  /** Only a small array is worth spelling out on one line. It opens to all of its digits. */
  private array(value: Value, change: Change | undefined, around: Value[]): void {
    const {
      type,
      items,
      details: { shape = [], shown },
    } = value;
    const small = value.kind === "array" && !shown && items.length > 0 && items.length <= SMALL_ARRAY;
    const fits = !shape.length || (items.length * 5 <= Math.max(this.room + 12, 20) && !items.some(hasParts));
    if (!this.literal && !(small && fits)) return this.put(shapeText(value), undefined, change?.mark);
    let at = 0;
    const write = (dimension: number): void => {
      if (dimension < shape.length) {
        this.put("[");
        for (let index = 0; index < shape[dimension]!; index++) {
          if (index) this.put(", ");
          write(dimension + 1);
        }
        return this.put("]");
      }
      const [item, part] = [items[at]!, change?.parts.get(at)];
      at++;
      if (item.kind === "float" && shape.length && !this.literal)
        this.put(numberText(item, this.digits ?? 4, part?.before), "number", part?.mark);
      else this.value(item, part, [...around, value]);
    };
    if (this.literal) return write(0);
    this.put(`${ARRAY_NAMES[type] ?? type}(`);
    write(0);
    this.put(")");
  }

  private elide(text: string, mark?: ChangeMark): void {
    this.room -= text.length;
    this.pieces.push({ text, tone: "quiet", mark, elides: true });
  }

  private put(text: string, tone?: Piece["tone"], mark?: ChangeMark): void {
    this.room -= text.length;
    const last = this.pieces.at(-1);
    if (last && !last.elides && last.tone === tone && last.mark === mark) last.text += text;
    else this.pieces.push({ text, tone, mark });
  }
}
