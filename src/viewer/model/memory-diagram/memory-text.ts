/** The memory diagram in sentences, for a screen reader. */
import { slotMark } from "../structure-diagram/box-changes.js";
import type { Box, Graph } from "../structure-diagram/graph.js";
import { GLOBALS, type Memory } from "./memory-graph.js";

/** By box: `Frame main: a refers to list 1; n = 3.`, `list 1, shared by a and b: 0 = 5.` */
export function memoryInWords({ boxes, frames }: Memory, before: Graph): Map<string, string> {
  const objects = [...boxes.values()].filter(({ id }) => !frames.includes(id));
  const names = new Map(objects.map(({ id, type }, at) => [id, `${type} ${at + 1}`]));
  const holders = new Map<string, string[]>();
  for (const { id, type, slots } of boxes.values()) {
    for (const { label, links } of slots)
      for (const { to } of links)
        holders.set(to, [...(holders.get(to) ?? []), `${label} in ${names.get(id) ?? type}`]);
  }
  const sentence = (box: Box): string => {
    const { id, type, slots } = box;
    const parts = slots.map((slot) => {
      const { label, text, links } = slot;
      const mark = slotMark(box, slot, before);
      const content = links[0]
        ? `${label} refers to ${names.get(links[0].to)}`
        : [label, text].filter(Boolean).join(" = ");
      return content.trim() + (mark ? ` (${mark})` : "");
    });
    const sharers = holders.get(id) ?? [];
    const title = names.get(id) ?? (id === GLOBALS ? type : `Frame ${type}`);
    const notes =
      (before.boxes.has(id) ? "" : " (new)") +
      (sharers.length > 1 ? `, shared by ${sharers.join(" and ")}` : "");
    return `${title}${notes}: ${parts.join("; ") || "empty"}.`;
  };
  return new Map([...boxes.values()].map((box) => [box.id, sentence(box)]));
}
