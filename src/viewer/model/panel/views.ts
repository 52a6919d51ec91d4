/** The other ways in which a value can be drawn, and the variables that a choice of one applies to. */
import type { View } from "../../../trace/format.js";
import type { Replay, Variable } from "../../../trace/replay.js";
import type { Ref } from "../../../trace/stored-values.js";
import type { Value } from "../../../trace/values/store.js";
import {
  builtInPart,
  fieldNames,
  hasParts,
  isContainer,
  isInstance,
  isLinkName,
  isModel,
  isNumber,
} from "../../../trace/values/kinds.js";
import { cellsOf, isGrid } from "../values/grids.js";
import { isImage, isPicture } from "../arrays/images.js";
import { isFlatTuple } from "../../../trace/values/text.js";
import type { Choice } from "./display.js";
import { bareName } from "./shown-variables.js";

/** How many values are looked at to learn which classes a structure is made of, and in how many of its bindings. */
const SAMPLE = { values: 2000, bindings: 6 };

export function viewsFor(value: Value): View[] {
  if (!hasParts(value) || value.details.range) return [];
  const views: View[] = [];
  // A table that is still being filled has `None` in it.
  const numeric = (cell: Value): boolean => isNumber(cell) || cell.kind === "bool" || cell.kind === "none";
  if (isGrid(value)) {
    const series = value.details.shape?.length === 1;
    // A list of tuples holds records, whose columns share no scale.
    if (cellsOf(value).every(numeric) && (value.items[0]!.type !== "tuple" || value.type === "tuple"))
      views.push(series ? "bars" : "heat");
  } else if (value.kind === "list" || value.kind === "array") {
    if (value.items.length > (isFlatTuple(value) ? 4 : 1) && value.items.every(isNumber)) views.push("bars");
  }
  if (isImage(value) && !isPicture(value)) views.push("image");
  if (isLinked(value)) views.push("diagram");
  return views;
}

function isLinked(value: Value): boolean {
  if (!isContainer(value) || isModel(value)) return false;
  const base = builtInPart(value);
  const parts = base ? [...base.items, ...value.items.slice(1)] : value.items;
  if (parts.some((item) => isContainer(item) && (item.type !== "tuple" || item.items.some(isContainer))))
    return true;
  return fieldNames(value)?.some((name, at) => isLinkName(name) && value.items[at]!.kind === "none") ?? false;
}

interface Reach {
  name: string;
  view: View | "plain";
  objects: Set<Ref>;
  classes: Set<string>;
}

/**
 * A choice follows the name, and each object that the name ever stands for into any function that it is passed
 * to. A diagram also follows the classes that it shows, so that a node is drawn before it is linked in.
 */
export class Choices {
  private reaches: Reach[] = [];

  constructor(replay: Replay, choices: readonly Choice[]) {
    for (const reach of choices.map((choice) => reachOf(replay, choice))) {
      // A tree or list gets the diagram to itself. Plain containers join each other, to show what they share.
      if (reach.view === "diagram" && [reach, ...this.reaches].some(({ classes }) => classes.size))
        this.reaches = this.reaches.filter(({ view }) => view !== "diagram");
      this.reaches.push(reach);
    }
  }

  get hasDiagram(): boolean {
    return this.reaches.some(({ view }) => view === "diagram");
  }

  /** The choices that apply to a variable, of which the last wins. */
  applyingTo({ name, ref, value }: Variable): Choice[] {
    return this.reaches
      .filter(
        (reach) => reach.name === bareName(name) || reach.objects.has(ref) || reach.classes.has(value.type),
      )
      .map((reach) => [reach.name, reach.view]);
  }

  viewOf(variable: Variable): View | undefined {
    const [, view] = this.applyingTo(variable).at(-1) ?? [];
    return view === "plain" ? undefined : view;
  }
}

function reachOf(replay: Replay, [name, view]: Choice): Reach {
  const { names, steps } = replay.trace;
  const named = names.map((key) => bareName(key) === name);
  const bindings = new Map<Ref, number>();
  steps.forEach((row, step) => {
    for (let at = 2; at < row.length; at += 2) {
      const ref = named[row[at]!] ? replay.values.resolve(row[at + 1]!, step) : -1;
      if (replay.values.changesOf(ref).length) bindings.set(ref, step);
    }
  });
  const classes = new Set<string>();
  for (const [ref, step] of view === "diagram" ? [...bindings].slice(0, SAMPLE.bindings) : []) {
    // A list that starts empty has its nodes only later.
    const last = replay.stepsOf(replay.scopeOf(replay.call(step))).at(-1)!;
    const queue = [step, (step + last) >> 1, last].map((when) => replay.values.at(ref, when));
    for (const next of queue) {
      if (isInstance(next)) classes.add(next.type);
      if (queue.length < SAMPLE.values) queue.push(...next.items.filter(isContainer));
    }
  }
  return { name, view, objects: new Set(bindings.keys()), classes };
}
