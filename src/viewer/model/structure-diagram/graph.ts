/** Values as boxes whose slots hold either a text or links to other boxes. */
import type { Value } from "../../../trace/values/store.js";
import { adjacencyOf } from "../values/adjacency.js";
import { axisOf, fold } from "../../../trace/values/axes.js";
import { fieldNames, isContainer, isInstance, isLinkName } from "../../../trace/values/kinds.js";
import type { Digits } from "../../../trace/values/numbers.js";
import { valueText } from "../../../trace/values/text.js";

export interface Link {
  to: string;
  label?: string;
}

export interface Slot {
  label: string;
  /** Unset in a slot for links. With no links either, the slot holds `None`. */
  text?: string;
  links: Link[];
  /** The links stand for a whole collection, such as `children`, that has no box of its own. */
  many?: true;
}

export interface Box {
  id: string;
  type: string;
  /** A record has named fields; cells are a container's items; a vertex comes from a dict of neighbours. */
  form: "record" | "cells" | "vertex";
  slots: Slot[];
  /** The cells are a set's, so they have no indices. */
  unordered?: boolean;
}

export interface Graph {
  boxes: Map<string, Box>;
  /** How many objects there was no room for. */
  omitted: number;
}

const MAX_BOXES = 200;
const MAX_SLOTS = 24;
const MAX_SURVEYED = 20_000;
const TEXT_ROOM = 14;

export function boxId(value: Value, otherwise: string): string {
  return value.identity === undefined ? otherwise : `#${value.identity}`;
}

export function vertexId(vertex: Value): string {
  return `vertex ${vertex.kind} ${vertex.text}`;
}

export function buildGraph(roots: readonly [id: string, value: Value][], digits?: Digits): Graph {
  const builder = new Builder(roots, digits);
  return { boxes: builder.boxes, omitted: builder.omitted };
}

class Builder {
  readonly boxes = new Map<string, Box>();
  omitted = 0;
  private readonly queue: Map<string, Value>;
  private readonly shared: Set<number>;
  /** `Type.field` for each field that some object links through, and the slots that would be empty links. */
  private readonly linking = new Set<string>();
  private readonly empty: [field: string, slot: Slot, value: Value][] = [];

  constructor(
    roots: readonly [string, Value][],
    private readonly digits?: Digits,
  ) {
    this.shared = sharedObjects(roots.map(([, value]) => value));
    this.queue = new Map(roots);
    for (const [id, value] of this.queue) {
      if (this.queue.size > MAX_SURVEYED) break;
      if (!this.addVertices(value)) this.addBox(id, value);
    }
    for (const [field, slot, value] of this.empty) {
      if (!this.linking.has(field) && !isLinkName(slot.label)) continue;
      delete slot.text;
      if (isContainer(value)) slot.many = true;
    }
    this.trim();
  }

  private addBox(id: string, value: Value): void {
    const names = fieldNames(value);
    const record = names !== undefined && (isInstance(value) || names.length <= 6);
    const slots = fold(axisOf(value), MAX_SLOTS).map((place): Slot => {
      if ("skipped" in place) return { label: `+${place.skipped}`, text: "…", links: [] };
      const [item, key] = [value.items[place.at]!, value.keys[place.at]];
      if (record) return this.field(id, value, names, place.at);
      const label = key ? valueText(key, TEXT_ROOM) : value.kind === "set" ? "" : String(place.index);
      return isFlatTuple(item) || !isContainer(item)
        ? { label, text: slotText(item, this.digits), links: [] }
        : { label, links: [this.link(item, `${id}.${place.index}`)] };
    });
    this.boxes.set(id, { id, type: value.type, form: record ? "record" : "cells", slots });
  }

  private field(id: string, owner: Value, names: readonly string[], at: number): Slot {
    const [label, item] = [names[at]!, owner.items[at]!];
    const field = `${owner.type}.${label}`;
    const alone = item.identity === undefined || !this.shared.has(item.identity);
    const flat = !item.items.some(isContainer) && !item.keys.some(isContainer);
    // What a node merely carries is written inside it, so that arrows are left to show the structure.
    const carried = isInstance(item)
      ? item.type !== owner.type && !isLinkName(label) && names.some(isLinkName)
      : !isLinkName(label) || !item.items.length;
    if (!isContainer(item) || (alone && flat && carried)) {
      const slot = { label, text: slotText(item, this.digits), links: [] };
      if (item.kind === "none" || (isContainer(item) && !item.items.length))
        this.empty.push([field, slot, item]);
      return slot;
    }
    this.linking.add(field);
    const members = alone && !isInstance(item) ? membersOf(item) : undefined;
    if (!members) return { label, links: [this.link(item, `${id}.${label}`)] };
    const links = members.map(([member, text], index) => this.link(member, `${id}.${label}.${index}`, text));
    return { label, links, many: true };
  }

  private link(value: Value, path: string, label?: string): Link {
    const to = boxId(value, path);
    if (!this.queue.has(to)) this.queue.set(to, value);
    return { to, label };
  }

  private addVertices(value: Value): boolean {
    const lists = adjacencyOf(value);
    const add = (vertex: Value, links: Link[]): void => {
      const name = { label: "", text: vertex.text!.slice(0, TEXT_ROOM), links: [] };
      const id = vertexId(vertex);
      this.boxes.set(id, { id, type: "", form: "vertex", slots: [name, { label: "", links, many: true }] });
    };
    if (!lists) return false;
    for (const key of value.keys) add(key, []);
    lists.forEach((neighbours, at) => {
      const links = neighbours.map(({ vertex, weight }) => {
        if (!this.boxes.has(vertexId(vertex))) add(vertex, []);
        return { to: vertexId(vertex), label: weight && valueText(weight, 6, this.digits) };
      });
      add(value.keys[at]!, links);
    });
    return true;
  }

  private trim(): void {
    const extra = [...this.boxes.keys()].slice(MAX_BOXES);
    this.omitted = extra.length;
    for (const id of extra) this.boxes.delete(id);
    for (const slot of [...this.boxes.values()].flatMap(({ slots }) => slots)) {
      if (slot.links.every(({ to }) => this.boxes.has(to))) continue;
      slot.links = slot.links.filter(({ to }) => this.boxes.has(to));
      if (!slot.links.length) slot.text = "…";
    }
  }
}

function slotText(value: Value, digits?: Digits): string {
  const text = valueText(value, TEXT_ROOM, digits);
  return value.kind === "array" ? text.replace(/^\w+\((.*)\)$/, "$1") : text;
}

function isFlatTuple(value: Value): boolean {
  return value.type === "tuple" && !value.items.some(isContainer);
}

/** The nodes in a collection such as `children`, each with its key or weight; `undefined` if it holds more. */
function membersOf(collection: Value): [Value, string?][] | undefined {
  const isNode = (value: Value): boolean =>
    isInstance(value) || (collection.kind !== "dict" && value.kind === "dict");
  const members: [Value, string?][] = [];
  if (collection.details.length !== undefined) return undefined;
  for (const [at, item] of collection.items.entries()) {
    const key = collection.keys[at];
    const parts = key ? [key, item] : item.type === "tuple" ? item.items : [item];
    const [node, other] = [parts.find(isNode), parts.find((part) => !isContainer(part))];
    if (node && parts.length === (other ? 2 : 1)) members.push([node, other && valueText(other, 8)]);
    else if (item.kind !== "none" || key) return undefined;
  }
  return members;
}

/** The identities that more than one place refers to. */
function sharedObjects(roots: Value[]): Set<number> {
  const [seen, shared] = [new Set<number>(), new Set<number>()];
  const queue = [...roots];
  for (const value of queue) {
    const { identity } = value;
    if (identity !== undefined && seen.has(identity)) shared.add(identity);
    else if (queue.length < MAX_SURVEYED) queue.push(...[...value.items, ...value.keys].filter(isContainer));
    if (identity !== undefined) seen.add(identity);
  }
  return shared;
}
