/** What a step did to the boxes of a diagram. */
import type { ChangeMark } from "../../../trace/values/change.js";
import type { Box, Graph, Link, Slot } from "./graph.js";

export function boxMark(box: Box, before: Graph): ChangeMark | undefined {
  return before.boxes.has(box.id) ? undefined : "new";
}

/** The slots of a new box have no marks of their own. */
export function slotMark(box: Box, slot: Slot, before: Graph): ChangeMark | undefined {
  if (boxMark(box, before)) return undefined;
  const old = earlierSlot(box, slot, before);
  if (!old) return "new";
  return content(old) === content(slot) ? undefined : "changed";
}

export function linkMark(box: Box, slot: Slot, link: Link, before: Graph): ChangeMark | undefined {
  const old = earlierSlot(box, slot, before);
  if (old?.links.some(({ to, label }) => to === link.to && label === link.label)) return undefined;
  return old && !slot.many ? "changed" : "new";
}

function earlierSlot(box: Box, slot: Slot, before: Graph): Slot | undefined {
  const slots = before.boxes.get(box.id)?.slots;
  return slot.label ? slots?.find(({ label }) => label === slot.label) : slots?.[box.slots.indexOf(slot)];
}

/** A field that holds `None` turns into an empty link once another object links through it. That is no change. */
function content({ text, links, many }: Slot): string {
  if (text === "[]" || text === "{}" || text === "set()" || (many && !links.length)) return "empty";
  return text ?? (links.length ? links.map(({ to }) => to).join() : "None");
}
