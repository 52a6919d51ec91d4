/** A string as a row of cells, so that indices can point into it. */
import type { Value } from "../../../trace/values/store.js";

const MAX_CHARACTERS = 200;
const rows = new WeakMap<Value, Value>();

export function hasCharacters({ kind, text = "", details }: Value): boolean {
  return kind === "str" && text.length > 0 && text.length <= MAX_CHARACTERS && details.length === undefined;
}

/** Any other value stays as it is. */
export function asCharacters(value: Value): Value {
  if (!hasCharacters(value)) return value;
  if (!rows.has(value)) {
    const items = [...value.text!].map((text) => ({ ...value, text }));
    rows.set(value, { ...value, kind: "list", text: undefined, items });
  }
  return rows.get(value)!;
}

/** One character without its quotes. A space or a line end must still be seen. */
export function characterText({ text = "" }: Value): string {
  return text === " " ? "␣" : /[\p{C}\p{Z}]/u.test(text) ? JSON.stringify(text).slice(1, -1) : text;
}
