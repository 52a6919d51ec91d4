/** The frames at a step, and every object that they reach. Unlike a structure's diagram, it leaves no object implied. */
import { DEFAULT_PREFIX, GLOBAL_PREFIX, TOP_LEVEL } from "../../../trace/format.js";
import type { Replay, Variable } from "../../../trace/replay.js";
import { shorten } from "../../../trace/shorten.js";
import type { Value } from "../../../trace/values/store.js";
import type { Box, Graph, Slot } from "../structure-diagram/graph.js";
import { axisOf, fold } from "../../../trace/values/axes.js";
import { hasParts, isContainer, isModel } from "../../../trace/values/kinds.js";
import type { Digits } from "../../../trace/values/numbers.js";
import { rangeText } from "../values/omissions.js";
import { factsOf, startsClosed } from "../values/summary.js";
import { isFlatTuple, valueText } from "../../../trace/values/text.js";
import { functionName } from "../panel/calls.js";
import { bareName } from "../panel/shown-variables.js";
import { foldedNames, stackRows } from "../panel/stack-rows.js";
import { counted } from "../../../trace/counts.js";

export interface Memory extends Graph {
  /** The ids of the boxes on the left: the globals, and the frames from the outermost on. */
  frames: string[];
  running: string;
  /** The step at which each mutable object was first recorded, by its box. */
  firstSeen: Map<string, number>;
}

export const GLOBALS = "globals";
const MAX_OBJECTS = 120;
const MAX_SLOTS = 24;
/** The characters of a value that stands in a slot, of one that is a box of its own, and that a name leaves. */
const ROOM = { inline: 14, box: 60, least: 8 };
/** A long text goes on several lines, which end at a space where they can. */
const WRAPPED = /.{1,16}(?: |$)|.{1,16}/gu;
const EXIT_LABELS = { return: "returns", yield: "yields", raise: "raises" };

/** `frameRoom` is how many characters a variable's name and value have between them. */
export function memoryAt(replay: Replay, step: number, digits: Digits, frameRoom: number): Memory {
  const builder = new Builder(digits);
  const stack = replay.stack(step);
  const slotOf = ({ name, value }: Pick<Variable, "name" | "value">): Slot => {
    const label = shorten(bareName(name), frameRoom - ROOM.least);
    return builder.slot(label, value, frameRoom - label.length - 1);
  };

  const frames: Box[] = [];
  const shared = new Map<string, Variable>();
  let running = GLOBALS;
  for (const row of stackRows(stack)) {
    if (typeof row !== "number") {
      const slots = [{ label: `of ${foldedNames(stack, row)}`, text: "", links: [] }];
      frames.push({
        id: `frames from ${row.from}`,
        type: counted(row.to - row.from, "more call"),
        form: "record",
        slots,
      });
      continue;
    }
    const { scope, function: definition } = stack[row]!;
    const topLevel = definition.name === TOP_LEVEL;
    const own: Pick<Variable, "name" | "value">[] = [];
    for (const variable of replay.variables(step, scope)) {
      const { name } = variable;
      if (topLevel || name.startsWith(GLOBAL_PREFIX) || name.startsWith(DEFAULT_PREFIX))
        shared.set(bareName(name), variable);
      else own.push(variable);
    }
    if (topLevel) continue;
    const exit = row === stack.length - 1 ? replay.exit(step) : undefined;
    if (exit) own.push({ name: EXIT_LABELS[exit.kind], value: exit.value });
    running = `frame ${scope}`;
    frames.push({
      id: running,
      type: shorten(functionName(replay, definition), frameRoom),
      form: "record",
      slots: own.map(slotOf),
    });
  }
  if (shared.size || running === GLOBALS) {
    const slots = [...shared.values()].flatMap((variable) =>
      variable.name.startsWith(DEFAULT_PREFIX) ? builder.addDefault(variable) : [slotOf(variable)],
    );
    frames.unshift({ id: GLOBALS, type: "Globals", form: "record", slots });
  }

  const objects = builder.finish(frames);
  const firstSeen = new Map(
    [...builder.identities].map(([id, identity]) => [id, replay.values.firstSeen(identity)]),
  );
  const boxes = new Map([...frames, ...objects].map((box) => [box.id, box]));
  return { boxes, omitted: builder.omitted, frames: frames.map(({ id }) => id), running, firstSeen };
}

/** What a step's marks are measured against. An object that only comes back into view is not new. */
export function memoryBefore(now: Memory, earlier: Memory | undefined, step: number): Graph {
  const old = [...now.boxes].filter(([id]) => id === GLOBALS || (now.firstSeen.get(id) ?? step) < step);
  const boxes = new Map([...old, ...(earlier?.boxes ?? [])]);
  // A global that a call has only just begun to use is not new either.
  const [globals, before] = [now.boxes.get(GLOBALS), boxes.get(GLOBALS)];
  if (globals && now.running !== GLOBALS && now.running !== earlier?.running)
    boxes.set(GLOBALS, { ...globals, slots: [...before!.slots, ...globals.slots] });
  return { boxes, omitted: 0 };
}

class Builder {
  omitted = 0;
  readonly identities = new Map<string, number>();
  private readonly queue = new Map<string, Value>();
  private readonly functions = new Map<string, Box>();

  constructor(private readonly digits: Digits) {}

  /** Numbers, and whatever else is short and cannot change, stand in the slot. All else gets an arrow. */
  slot(label: string, value: Value, room = ROOM.inline): Slot {
    const plain = !hasParts(value) || isFlatTuple(value);
    const text = plain ? valueText(value, ROOM.box, this.digits) : "";
    const changes = value.identity !== undefined && value.type === "bytearray";
    if (plain && !changes && text.length <= room) return { label, text, links: [] };
    const { builtIn } = value.details;
    if (value.kind === "text" && builtIn) return { label, text: shorten(builtIn, room), links: [] };
    const to = idOf(value);
    if (!this.queue.has(to)) this.queue.set(to, value);
    return { label, links: [{ to }] };
  }

  /** A default belongs to its function, which is why it outlives a call. Gives the function's name if it is new. */
  addDefault({ name, value }: Variable): Slot[] {
    const path = name.slice(DEFAULT_PREFIX.length);
    const [owner, parameter] = [path.slice(0, path.lastIndexOf(".")), path.slice(path.lastIndexOf(".") + 1)];
    const id = `function ${owner}`;
    const known = this.functions.has(id);
    if (!known) this.functions.set(id, { id, type: "defaults", form: "record", slots: [] });
    this.functions.get(id)!.slots.push(this.slot(parameter, value));
    return known ? [] : [{ label: `${owner}()`, links: [{ to: id }] }];
  }

  /** The objects, the nearest first. An arrow to one that there is no room for becomes an ellipsis. */
  finish(frames: readonly Box[]): Box[] {
    const objects = new Map(this.functions);
    for (const [id, value] of this.queue) {
      if (objects.size >= MAX_OBJECTS) this.omitted++;
      else objects.set(id, this.box(id, value));
    }
    for (const slot of [...frames, ...objects.values()].flatMap(({ slots }) => slots))
      if (slot.links.some(({ to }) => !objects.has(to))) Object.assign(slot, { links: [], text: "…" });
    return [...objects.values()];
  }

  private box(id: string, value: Value): Box {
    if (value.identity !== undefined) this.identities.set(id, value.identity);
    const { kind, type, items, keys, fields, details } = value;
    if (!isContainer(value) || isModel(value) || (details.notes && !items.length)) {
      const large = kind === "table" || isModel(value) || startsClosed(value);
      const text = large ? summaryOf(value) : valueText(value, ROOM.box, this.digits);
      const slots = (large ? text.split(" · ") : (text.match(WRAPPED) ?? [])).map((line) => ({
        label: "",
        text: line,
        links: [],
      }));
      return { id, type: details.shape ? factsOf(value).slice(0, 2).join(" ") : type, form: "record", slots };
    }
    const slots = fold(axisOf(value), MAX_SLOTS).map((place): Slot => {
      if ("skipped" in place) return { label: `+${place.skipped}`, text: "…", links: [] };
      const key = keys[place.at];
      const label = key
        ? valueText(key, ROOM.inline, this.digits)
        : (fields[place.at] ?? (kind === "set" ? "" : String(place.index)));
      return this.slot(label, items[place.at]!);
    });
    const form = kind === "list" || kind === "set" ? "cells" : "record";
    return { id, type, form, slots, unordered: kind === "set" };
  }
}

/** A few facts of a table, a model or a large array. */
function summaryOf(value: Value): string {
  const { columns = [], notes = [], dtype } = value.details;
  const names = columns.slice(0, 4).map((name) => shorten(name, 16));
  if (value.kind === "table") return [...names, ...(columns.length > 4 ? ["…"] : [])].join(" · ");
  return (value.kind === "array" && rangeText(value)) || (notes[0] ?? dtype ?? "");
}

/** The trace does not tell equal tuples or strings apart, so they share a box. */
function idOf(value: Value, depth = 0): string {
  if (value.identity !== undefined) return `#${value.identity}`;
  const parts = depth > 4 ? [] : value.items.map((item) => idOf(item, depth + 1));
  return `${value.type} ${JSON.stringify(value.text)}(${parts.join()})`;
}
