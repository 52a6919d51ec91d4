/** Long texts that a trace stores as edits of each other. `docs/trace-format.md` explains them. */
import { isCount, isInteger, isRecord, isText, listOf, tuple } from "./json-checks.js";

/** `[earlier text or -1, characters kept of its start, what follows, characters kept of its end]`. */
type Edit = [number, number, string, number];

/** Puts each text in the place of its `{ text: index }`. False if the edits are damaged. */
export function restoreTexts(data: Record<string, unknown>): boolean {
  const { values, changes } = data;
  if (!listOf(tuple(isInteger, isCount, isText, isCount))(data.texts)) return false;
  if (!Array.isArray(values) || !Array.isArray(changes)) return false;
  const texts: string[] = [];
  for (const [number, head, middle, tail] of data.texts as Edit[]) {
    const old = number < 0 ? "" : texts[number];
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
