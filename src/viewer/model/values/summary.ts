/** What is said about a value on the line with its name. */
import type { Value } from "../../../trace/values.js";
import { counted } from "../wording.js";
import type { Change } from "./change.js";
import { hasParts, isInstance, lengthOf } from "./kinds.js";
import { overflows, pieces, valueText } from "./text.js";

interface Outlook {
  /** There is more to it than its line. */
  opens: boolean;
  /** It reads better open: a collection, or an object whose line would leave attributes out. */
  better: boolean;
  /** Of its line, in characters. */
  length: number;
}

export function outlookOf(value: Value, room: number): Outlook {
  if (value.kind === "math") return { opens: false, better: false, length: 0 };
  const line = pieces(value, room);
  const length = line.reduce((sum, { text }) => sum + text.length, 0);
  if (!hasParts(value)) return { opens: overflows(value, room), better: false, length };
  const opens = value.items.length > 0 && value.details.shape?.length !== 0;
  const record = value.kind === "object" || (value.kind === "dict" && isInstance(value));
  const elides = line.some(({ text, tone }) => tone === "quiet" && text.includes("…"));
  return { opens, better: !record || elides, length };
}

/** The type with its size: `list · 8 items`, `ndarray · 2×3 · float64`. */
export function describe(value: Value): string {
  const { shape, dtype, notes = [] } = value.details;
  const facts = [value.type];
  if (shape) facts.push(shape.length === 1 ? `(${shape[0]},)` : shape.join("×"));
  else if (value.kind === "dict") facts.push(counted(lengthOf(value), "entry", "entries"));
  else if (value.kind === "list" || value.kind === "set") facts.push(counted(lengthOf(value), "item"));
  else if (value.kind === "str")
    facts.push(counted(value.details.length ?? [...value.text!].length, "character"));
  return [...facts, ...(dtype ? [dtype] : []), ...notes].join(" · ");
}

/** An array without dimensions does not open, so its dtype and device follow its number. */
export function scalarFacts({ details: { shape, dtype, notes = [] } }: Value): string | undefined {
  return shape?.length === 0 ? [dtype, ...notes].join(" · ") : undefined;
}

/** What a change took away, since the display cannot show that: `was 3`, `removed 'a'`. */
export function pastText(value: Value, change?: Change): string {
  const before = change?.before;
  if (!before) return "";
  if (!hasParts(value) || before.kind !== value.kind) return `was ${valueText(before, 24)}`;
  // Nothing was removed from a list that was merely replaced by a shorter one.
  if (before.identity !== value.identity && change.parts.size) return "";
  const [first, ...others] = change.removed;
  if (first === undefined) {
    const lost = value.details.shape ? 0 : lengthOf(before) - lengthOf(value);
    return lost > 0 ? `removed ${counted(lost, "item")}` : "";
  }
  if (others.length) return `removed ${counted(others.length + 1, "item")}`;
  return `removed ${before.fields[first] ?? valueText(before.keys[first] ?? before.items[first]!, 24)}`;
}
