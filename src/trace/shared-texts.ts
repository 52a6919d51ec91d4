/** Long texts that a trace stores as edits of each other. `docs/trace-format.md` explains them. */
import { type Check, isCount, isInteger, isRecord, isText, listOf, tuple } from "./json-checks.js";
import type { TextEdit } from "./stored-values.js";

const areEdits: Check<TextEdit[]> = listOf(tuple(isInteger, isCount, isText, isCount));

/** Puts each text in the place of its `{ text: index }`. False if the edits are damaged. */
export function restoreTexts(data: Record<string, unknown>): boolean {
  const { values, changes } = data;
  if (!areEdits(data.texts)) return false;
  if (!Array.isArray(values) || !Array.isArray(changes)) return false;
  const texts: string[] = [];
  for (const [earlier, head, middle, tail] of data.texts) {
    const old = earlier < 0 ? "" : texts[earlier];
    if (old === undefined || head + tail > old.length) return false;
    texts.push(old.slice(0, head) + middle + old.slice(old.length - tail));
  }
  const restored = (slot: unknown): unknown => (isRecord(slot) && texts[slot.text as number]) || slot;
  const restoreWithin = (version: unknown): void => {
    if (Array.isArray(version) && version.length > 1) version[1] = restored(version[1]);
    const details: unknown = Array.isArray(version) ? version[2] : isRecord(version) && version.details;
    if (isRecord(details) && "text" in details) details.text = restored(details.text);
  };
  values.forEach((value, index) => restoreWithin((values[index] = restored(value))));
  for (const change of changes) if (Array.isArray(change)) restoreWithin(change[2]);
  delete data.texts;
  return true;
}
