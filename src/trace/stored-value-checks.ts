/** Whether parsed JSON holds sound `StoredValues`. */
import type { Details, Form, Patch, State, StoredValues } from "./stored-values.js";
import {
  type Check,
  below,
  either,
  isCount,
  isRecord,
  isText,
  listOf,
  oneOf,
  optional,
  objectWith,
  recordOf,
  tuple,
} from "./json-checks.js";

// Far above any `max_cells`, but low enough that a damaged shape cannot make a reader spin.
const MOST_CELLS = 10_000_000;

const maybeText = optional(isText);
const maybeTexts = optional(listOf(isText));
const maybeCounts = optional(listOf(isCount));
const isForm = objectWith({
  kind: isText,
  type: isText,
  fields: maybeTexts,
  cells: optional(oneOf("bool", "int", "float")),
});
const isImageShape = tuple(isCount, isCount, isCount, isCount);
const isThumbnail = objectWith({
  shape: isImageShape,
  pixels: isText,
  of: isImageShape,
  range: optional(listOf(isText)),
});
const hasDetailTypes = objectWith({
  length: optional(isCount),
  gap: optional(isCount),
  text: maybeText,
  parts: optional(listOf(either(isText, isCount))),
  latex: maybeText,
  real: maybeText,
  imag: maybeText,
  shape: maybeCounts,
  shown: maybeCounts,
  dtype: maybeText,
  notes: maybeTexts,
  stats: optional(objectWith({ min: isText, max: isText, mean: isText, std: isText, nan: isCount })),
  thumbnail: optional(isThumbnail),
  sizes: optional(recordOf(isCount)),
  columns: maybeTexts,
  index: maybeTexts,
});
const isCell = either(isText, (cell) => typeof cell === "number" || typeof cell === "boolean");
const isLiteral = either(isCell, oneOf(null));
const isSplice = tuple(isCount, isCount);

export function isStore(data: unknown): boolean {
  if (!isRecord(data) || !listOf(isForm)(data.forms) || !Array.isArray(data.values)) return false;
  if (!listOf(tuple(isCount, below(data.values.length)))(data.changes)) return false;
  const { forms, values, changes } = data as unknown as StoredValues;
  const isRef = below(values.length);
  const isFormIndex = below(forms.length);

  const isState = (state: unknown, isChild: Check): state is State => {
    if (!Array.isArray(state) || !isFormIndex(state[0]) || !isDetails(state[2])) return false;
    return isText(state[1]) || listOf(forms[state[0] as number]!.cells ? isCell : isChild)(state[1]);
  };
  // A constant holds only earlier values, so every cycle passes through an object with an identity.
  const isValue = (entry: unknown, ref: number): boolean =>
    Array.isArray(entry) ? entry.length === 0 || isState(entry, below(ref)) : isLiteral(entry);

  const patchable = new Map<number, Form | undefined>();
  const isChange = ([, ref, version]: StoredValues["changes"][number]): boolean => {
    if (isState(version, isRef)) {
      patchable.set(ref, isText(version[1]) ? undefined : forms[version[0]]);
      return true;
    }
    const form = patchable.get(ref);
    return form !== undefined && isPatch(version, form.cells ? isCell : isRef);
  };
  return values.every(isValue) && changes.every(isChange);
}

function isPatch(patch: unknown, isItem: Check): patch is Patch {
  if (!isRecord(patch) || !isDetails(patch.details)) return false;
  return listOf(
    (edit) => isSplice(edit) && (edit as unknown[]).every((item, index) => index < 2 || isItem(item)),
  )(patch.edit);
}

function isDetails(details: unknown): boolean {
  if (details === undefined) return true;
  if (!hasDetailTypes(details)) return false;
  const { shape = [], shown = shape } = details as Details;
  return (
    shown.length === shape.length && shown.reduce((cells, size) => cells * Math.max(size, 1), 1) <= MOST_CELLS
  );
}
