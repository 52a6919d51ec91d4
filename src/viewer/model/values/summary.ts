/** What is said about a value on the line with its name. */
import type { Value } from "../../../trace/values/store.js";
import { counted } from "../../../trace/counts.js";
import type { Change } from "../../../trace/values/change.js";
import { isPicture } from "../arrays/images.js";
import { builtInPart, hasParts, isInstance, isModel, lengthOf } from "../../../trace/values/kinds.js";
import type { Digits } from "../../../trace/values/numbers.js";
import { accessorOf, isFlatTuple, overflows, pieces, valueText } from "../../../trace/values/text.js";

interface Outlook {
  /** There is more to it than its line. */
  opens: boolean;
  /** It reads better open: a collection, or an object whose line would leave attributes out. */
  better: boolean;
  /** Of its line, in characters. */
  length: number;
}

const SHORT_LINE = 30;
/** An array with more cells than this would push all else out of the panel. */
const MAX_OPEN_CELLS = { vector: 60, matrix: 256, more: 64 };

/** A large array, which starts as its shape and statistics. */
export function startsClosed({ kind, items, details: { shape = [], shown } }: Value): boolean {
  const most = MAX_OPEN_CELLS[shape.length < 2 ? "vector" : shape.length === 2 ? "matrix" : "more"];
  return kind === "array" && (shown !== undefined || items.length > most);
}

export function outlookOf(value: Value, room: number, digits?: Digits): Outlook {
  if (value.kind === "math") return { opens: false, better: false, length: 0 };
  if (isPicture(value)) return { opens: true, better: true, length: 0 };
  const line = pieces(value, room, undefined, digits);
  const length = line.reduce((sum, { text }) => sum + text.length, 0);
  if (!hasParts(value)) return { opens: overflows(value, room), better: false, length };
  const opens = (value.items.length > 0 || isModel(value)) && value.details.shape?.length !== 0;
  const record = value.kind === "object" || (value.kind === "dict" && isInstance(value));
  const elides = line.some((piece) => piece.elides);
  // The attributes of a library's object are seldom what a lecture is about.
  if (record && value.details.partial) return { opens, better: false, length };
  if (isFlatTuple(value) && !elides && length <= SHORT_LINE) return { opens: false, better: false, length };
  return {
    opens,
    better:
      (!record || elides || isModel(value) || Boolean(builtInPart(value)?.items.length)) &&
      !startsClosed(value),
    length,
  };
}

/** The type with its size: `list` and `8 items`, or `ndarray`, `2×3` and `float64`. */
export function factsOf(value: Value): string[] {
  const { shape, dtype, notes = [] } = value.details;
  const facts = [value.type];
  if (shape) facts.push(shape.length === 1 ? `(${shape[0]},)` : shape.join("×"));
  else if (value.kind === "dict") facts.push(counted(lengthOf(value), "entry", "entries"));
  else if (value.kind === "list" || value.kind === "set") facts.push(counted(lengthOf(value), "item"));
  else if (value.kind === "str")
    facts.push(counted(value.details.length ?? [...value.text!].length, "character"));
  return [...facts, ...(dtype ? [dtype.replace("torch.", "")] : []), ...notes];
}

/** What follows a value that is written out: a lone number's dtype, or what could not be seen of an object. */
export function remarkOn({ details: { shape, dtype, notes = [] } }: Value): string {
  return (shape?.length === 0 ? [...notes, dtype?.replace("torch.", "")] : shape ? [] : notes).join(" · ");
}

/** What a change took away, since the display cannot show that: `was 3`, `removed 'a'`. */
export function pastText(value: Value, change?: Change, digits?: Digits): string {
  const before = change?.before;
  if (!before) return "";
  if (!hasParts(value) || before.kind !== value.kind) return `was ${valueText(before, 24, digits, value)}`;
  if (value.details.shape?.length === 0 && before.details.shape?.length === 0 && before.items[0])
    return `was ${valueText(before.items[0], 24, digits, value.items[0])}`;
  // Nothing was removed from a list that was merely replaced by a shorter one.
  if (before.identity !== value.identity && change.parts.size) return "";
  const [first, ...others] = change.removed;
  if (first === undefined) {
    const lost = value.details.shape ? 0 : lengthOf(before) - lengthOf(value);
    return lost > 0 ? `removed ${counted(lost, "item")}` : "";
  }
  if (others.length) return `removed ${counted(others.length + 1, "item")}`;
  return `removed ${before.fields[first] ?? valueText(before.keys[first] ?? before.items[first]!, 24, digits)}`;
}

/** The way to a change that lies in one place, as in `[1][2]`, and what stands there. Else the value itself. */
export function changedPart(value: Value, change?: Change): [path: string, part: Value] {
  const [only, other] = change?.parts ?? [];
  const replaced = change?.before?.identity !== value.identity;
  if (!only || other || replaced || value.kind === "set" || value.kind === "table") return ["", value];
  const [at, within] = only;
  const [rest, part] = changedPart(value.items[at]!, within);
  return [accessorOf(value, at, 12) + rest, part];
}
