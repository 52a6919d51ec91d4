/** Steps and values as plain JSON data: what `lectrace run --steps` prints. */
import type { Details } from "../../src/trace/stored-values.js";
import { GLOBAL_PREFIX, TOP_LEVEL } from "../../src/trace/format.js";
import { locate } from "../../src/trace/locations.js";
import { pythonString } from "../../src/trace/values/python-repr.js";
import { isInspection } from "../../src/trace/renderings.js";
import type { Replay } from "../../src/trace/replay.js";
import type { Value } from "../../src/trace/values/store.js";

export type Plain = null | boolean | number | string | Plain[] | { [key: string]: Plain };

export interface ListedStep {
  line: number;
  cell?: number;
  file?: string;
  stack: string[];
  globals?: Record<string, Plain>;
  variables: Record<string, Plain>;
  output?: object[];
  returns?: Plain;
  yields?: Plain;
  raises?: Plain;
}

const DEPTH = 12;
// Shared objects are written out each time they are met, which can take exponential room.
const MOST_PARTS = 100_000;

export function listStep(replay: Replay, step: number): ListedStep {
  const variables = replay.variables(step);
  // Globals and defaults have a prefix, and are no part of `variables`.
  const locals = variables.filter(({ name }) => !name.includes(" "));
  const { path, ...place } = locate(replay.trace, replay.line(step));
  const listed: ListedStep = {
    ...place,
    ...(path === replay.trace.path ? {} : { file: path }),
    stack: replay.stack(step).map((frame) => frame.function.name),
    variables: Object.fromEntries(locals.map(({ name, value }) => [name, plain(value)])),
  };
  const globals = variables.filter(({ name }) => name.startsWith(GLOBAL_PREFIX));
  if (globals.length > 0 && listed.stack[0] === TOP_LEVEL) {
    listed.globals = Object.fromEntries(
      globals.map(({ name, value }) => [name.slice(GLOBAL_PREFIX.length), plain(value)]),
    );
  }
  const output = replay
    .outputsAt(step)
    .map(({ rendering }) =>
      isInspection(rendering) ? { type: rendering.type, text: rendering.text } : rendering,
    );
  if (output.length > 0) listed.output = output;
  const exit = replay.exit(step);
  if (exit) listed[`${exit.kind}s`] = plain(exit.value);
  return listed;
}

/** Integers that a number cannot hold exactly stay strings. */
export function plain(root: Value): Plain {
  let parts = 0;
  const write = (value: Value, above: (number | undefined)[]): Plain => {
    parts++;
    if (value.identity !== undefined && above.includes(value.identity)) return "[cycle]";
    if (above.length > DEPTH) return "[depth limit]";
    if (value.kind === "unseen" || parts > MOST_PARTS) return "[size limit]";
    if (value.text !== undefined) return scalar(value, value.text);
    const within = [...above, value.identity];
    return composite(
      value,
      value.items.map((item) => write(item, within)),
    );
  };
  return write(root, []);
}

function composite(value: Value, items: Plain[]): Plain {
  const { shape = [], dtype = "", columns = [], index = [], length, gap = 0 } = value.details;
  if (value.kind === "array") return { shape, dtype, values: nest(items, value.details, 0) };
  if (value.kind === "table") return { shape, columns, index, rows: nest(items, value.details, 0) };
  const names = value.kind === "object" ? [...value.fields] : distinctKeys(value.keys);
  if (length !== undefined) {
    items.splice(gap, 0, more(length - items.length));
    names.splice(gap, 0, "…");
  }
  if (value.kind !== "dict" && value.kind !== "object") return items;
  return Object.fromEntries(names.map((name, place) => [name, items[place]!]));
}

function scalar({ kind, details }: Value, text: string): Plain {
  if (details.length !== undefined && kind !== "object")
    return text + more(details.length - (details.gap ?? 0));
  switch (kind) {
    case "none":
      return null;
    case "bool":
      return text === "True";
    case "int":
      return Number.isSafeInteger(Number(text)) ? Number(text) : text;
    case "float":
      return float(text);
    case "complex":
      return { real: float(details.real ?? "nan"), imag: float(details.imag ?? "nan") };
    default:
      return text;
  }
}

function float(text: string): number | string {
  return Number.isFinite(Number(text)) ? Number(text) : text;
}

function more(missing: number): string {
  return `[… ${missing} more]`;
}

function nest(cells: Plain[], details: Details, axis: number): Plain {
  const { shape = [], shown = shape } = details;
  const count = shown[axis];
  if (count === undefined) return cells[0] ?? null;
  const size = shown.slice(axis + 1).reduce((product, length) => product * length, 1);
  const rows = Array.from({ length: count }, (_, row) =>
    nest(cells.slice(row * size, (row + 1) * size), details, axis + 1),
  );
  if (count < shape[axis]!) rows.splice(Math.ceil(count / 2), 0, more(shape[axis]! - count));
  return rows;
}

function distinctKeys(keys: readonly Value[]): string[] {
  const count = (names: string[], name: string) => names.filter((other) => other === name).length;
  const names = keys.map(keyText);
  const quoted = names.map((name, place) => (count(names, name) > 1 ? asRepr(keys[place]!, 0) : name));
  return quoted.map((name, place) => {
    const nth = count(quoted.slice(0, place + 1), name);
    return nth === 1 ? name : `${name} (${nth})`;
  });
}

function keyText(key: Value): string {
  return key.kind === "str" ? (key.text ?? "") : asRepr(key, 0);
}

function asRepr(value: Value, depth: number): string {
  if (value.text !== undefined) return value.kind === "str" ? pythonString(value.text) : value.text;
  if (depth > 3) return "…";
  const items = value.items.map((item) => asRepr(item, depth + 1));
  if (value.kind === "dict" || value.kind === "object") {
    const names = value.kind === "object" ? value.fields : value.keys.map(keyText);
    return `${value.type}(${names.map((name, place) => `${name}=${items[place]}`).join(", ")})`;
  }
  const inside = items.join(", ");
  if (value.kind === "set") return items.length > 0 ? `${value.type}({${inside}})` : `${value.type}()`;
  if (value.type === "tuple") return items.length === 1 ? `(${inside},)` : `(${inside})`;
  return `[${inside}]`;
}
