/** Questions about what sort of value something is. */
import type { Value } from "./store.js";

const PLAIN_CONTAINERS = new Set([
  "list",
  "tuple",
  // The shape of a tensor.
  "Size",
  "deque",
  "set",
  "frozenset",
  "dict",
  "defaultdict",
  "OrderedDict",
  "Counter",
]);

const LINK_NAME = /^_*(next|prev|previous|left|right|parent|head|tail|root|children)(_?(node|child))?$/i;

/** Holds other values by reference, so that it can be a box in a diagram or part of a cycle. */
export function isContainer({ kind }: Value): boolean {
  return kind === "list" || kind === "set" || kind === "dict" || kind === "object";
}

export function hasParts(value: Value): boolean {
  return isContainer(value) || value.kind === "array" || value.kind === "table";
}

/** An object of the lecture's own classes. One with a hook has the kind of what the hook returned. */
export function isInstance(value: Value): boolean {
  return value.kind === "object" || (isContainer(value) && !PLAIN_CONTAINERS.has(value.type));
}

/** A torch module. */
export function isModel({ details }: Value): boolean {
  return details.parameters !== undefined;
}

/** An object's attribute names. A dict with string keys, such as a hook returns, counts as an object. */
export function fieldNames(value: Value): readonly string[] | undefined {
  if (value.kind === "object") return value.fields;
  const named = value.kind === "dict" && value.keys.every(({ kind }) => kind === "str");
  return named ? value.keys.map(({ text }) => text!) : undefined;
}

/** Whether a field is one that links nodes, even while it holds `None`. */
export function isLinkName(name: string): boolean {
  return LINK_NAME.test(name);
}

export function isNumber({ kind }: Value): boolean {
  return kind === "int" || kind === "float";
}

/** The number to draw, or NaN. */
export function magnitude(value: Value): number {
  if (value.kind === "bool") return Number(value.text === "True");
  return isNumber(value) ? Number(value.text?.replace("inf", "Infinity")) : NaN;
}

/** How many items or entries a container has, recorded or not. */
export function lengthOf(value: Value): number {
  return value.details.length ?? value.items.length;
}

/** How many items, entries or characters the trace left out. */
export function missingFrom(value: Value): number {
  const { length } = value.details;
  if (length === undefined) return 0;
  // Python counts code points.
  return length - (hasParts(value) ? value.items.length : [...(value.text ?? "")].length);
}

/** Of an instance of a subclass such as `Stack(list)`, the part that is the list. It is its first field. */
export function builtInPart({ details, items }: Value): Value | undefined {
  return details.builtIn ? items[0] : undefined;
}
