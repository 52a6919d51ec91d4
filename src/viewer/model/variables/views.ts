/** The other ways in which a value can be drawn, and which of them a reader has chosen. */
import type { Variable } from "../../../trace/replay.js";
import type { Value } from "../../../trace/values.js";
import { fieldNames, hasParts, isContainer, isInstance, isLinkName, isNumber } from "../values/kinds.js";
import { cellsOf, isGrid } from "../values/grids.js";

export type View = "diagram" | "bars" | "heat";

/** A chosen view, or `undefined` where one was taken back, under every key of the variable it was made on. */
export type Choices = ReadonlyMap<string, { view: View | undefined; order: number }>;

/** How many values are looked at to learn which classes a structure is made of. */
const SAMPLE = 2000;

export function viewsFor(value: Value): View[] {
  if (!hasParts(value)) return [];
  const views: View[] = [];
  const numeric = (cell: Value): boolean => isNumber(cell) || cell.kind === "bool";
  if (isGrid(value)) {
    const series = value.details.shape?.length === 1;
    // Rows that are tuples are records, whose columns share no scale.
    if (cellsOf(value).every(numeric) && value.items[0]!.type !== "tuple")
      views.push(series ? "bars" : "heat");
  } else if (value.kind === "list" || value.kind === "array") {
    if (value.items.length > 1 && value.items.every(isNumber)) views.push("bars");
  }
  if (isLinked(value)) views.push("diagram");
  return views;
}

function isLinked(value: Value): boolean {
  if (!isContainer(value)) return false;
  if (
    value.items.some((item) => isContainer(item) && (item.type !== "tuple" || item.items.some(isContainer)))
  )
    return true;
  return fieldNames(value)?.some((name, at) => isLinkName(name) && value.items[at]!.kind === "none") ?? false;
}

/** A choice follows the name through every call of its function, and the object under any name. */
function keysOf(owner: string, { name, value }: Variable): string[] {
  const keys = [`name ${owner} ${name}`];
  if (value.identity !== undefined) keys.push(`object ${value.identity}`);
  return keys;
}

export function chosenView(choices: Choices, owner: string, variable: Variable): View | undefined {
  if (!choices.size) return undefined;
  const keys = [...keysOf(owner, variable), `class ${variable.value.type}`];
  const made = keys.flatMap((key) => choices.get(key) ?? []);
  return made.sort((a, b) => b.order - a.order)[0]?.view;
}

export function choose(choices: Choices, owner: string, variable: Variable, view?: View): Choices {
  const keys = keysOf(owner, variable);
  if (view === "diagram") {
    // A diagram also follows the classes that it shows, so that a node is drawn before it is linked in.
    keys.push(...[...classesWithin(variable.value)].map((type) => `class ${type}`));
    // A tree or list gets the diagram to itself. Plain containers join each other, to show what they share.
    if ([...keys, ...choices.keys()].some((key) => key.startsWith("class ")))
      choices = withoutDiagram(choices);
  }
  const order = Math.max(0, ...[...choices.values()].map((choice) => choice.order)) + 1;
  return new Map([...choices, ...keys.map((key) => [key, { view, order }] as const)]);
}

export function hasDiagram(choices: Choices): boolean {
  return [...choices.values()].some(({ view }) => view === "diagram");
}

export function withoutDiagram(choices: Choices): Choices {
  return new Map([...choices].filter(([, { view }]) => view !== "diagram"));
}

function classesWithin(value: Value): Set<string> {
  const classes = new Set<string>();
  const queue = [value];
  for (const next of queue) {
    if (isInstance(next)) classes.add(next.type);
    if (queue.length < SAMPLE) queue.push(...next.items.filter(isContainer));
  }
  return classes;
}
