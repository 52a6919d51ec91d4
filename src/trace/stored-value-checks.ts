/** Whether parsed JSON holds sound `StoredValues`. */
import type { Details, Form, Item, Kind, Patch, State, StoredValues } from "./stored-values.js";
import {
  type Check,
  type Checks,
  below,
  either,
  isCount,
  isNumber,
  isRecord,
  isText,
  listOf,
  oneOf,
  optional,
  objectWith,
  recordOf,
  trusted,
  tuple,
  where,
} from "./json-checks.js";

// Far above any `max_cells`, but low enough that a damaged shape cannot make a reader spin.
const MOST_CELLS = 10_000_000;

const maybeText = optional(isText);
const maybeTexts = optional(listOf(isText));
const maybeCounts = optional(listOf(isCount));
const isForm = objectWith<Form>({
  // A later release may add kinds.
  kind: trusted<Kind>(isText),
  type: isText,
  fields: maybeTexts,
  cells: optional(oneOf("bool", "int", "float")),
});
const isImageShape = tuple(isCount, isCount, isCount, isCount);
const hasDetailTypes = objectWith<Details>({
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
  builtIn: maybeText,
  partial: optional(oneOf(true)),
  parameters: optional(isCount),
  range: maybeTexts,
  stats: optional(objectWith({ min: isText, max: isText, mean: isText, std: isText, nan: isCount })),
  thumbnail: optional(
    objectWith({
      shape: isImageShape,
      pixels: isText,
      of: isImageShape,
      range: optional(tuple(isText, isText)),
    }),
  ),
  sizes: optional(recordOf(isCount)),
  columns: maybeTexts,
  index: maybeTexts,
});
const isDetails = optional(
  where(hasDetailTypes, ({ shape = [], shown = shape }) => {
    const cells = shown.reduce((product, size) => product * Math.max(size, 1), 1);
    return shown.length === shape.length && cells <= MOST_CELLS;
  }),
);
const isCell: Check<Item> = either(isText, either(isNumber, oneOf(true, false)));
const isLiteral = either(isCell, oneOf(null));
const isSplice = tuple(isCount, isCount);

const patchOf = (isItem: (item: unknown) => boolean) =>
  objectWith<Patch>({
    edit: listOf(trusted((edit) => isSplice(edit) && edit.every((item, at) => at < 2 || isItem(item)))),
    details: isDetails,
  });

/** `data` gives the sizes of the tables. The checks rely on being run in this order. */
export function storeChecks(data: Record<string, unknown>): Checks<StoredValues> {
  const { forms, values } = data as unknown as StoredValues;
  const [isRef, isFormIndex] = [below(values?.length), below(forms?.length)];
  const [isPatchOfCells, isPatchOfRefs] = [patchOf(isCell), patchOf(isRef)];

  const isState = (state: unknown, isChild: (item: unknown) => boolean): state is State => {
    if (!Array.isArray(state)) return false;
    const [form, content, details] = state as unknown[];
    if (!isFormIndex(form) || !isDetails(details)) return false;
    return (
      isText(content) || (Array.isArray(content) && content.every(forms[form]!.cells ? isCell : isChild))
    );
  };
  // A constant holds only earlier values, so every cycle passes through an object with an identity.
  const isValue = (entry: unknown, ref: number): boolean =>
    Array.isArray(entry) ? entry.length === 0 || isState(entry, below(ref)) : isLiteral(entry);

  const patchable = new Map<number, Form | undefined>();
  const isChange = (change: unknown): boolean => {
    const [step, ref, version]: unknown[] = Array.isArray(change) ? change : [];
    if (!isCount(step) || !isRef(ref)) return false;
    if (isState(version, isRef)) {
      const [form, content] = version;
      patchable.set(ref, isText(content) ? undefined : forms[form]);
      return true;
    }
    const form = patchable.get(ref);
    return form !== undefined && (form.cells ? isPatchOfCells : isPatchOfRefs)(version);
  };
  return {
    forms: listOf(isForm),
    values: trusted((entries) => Array.isArray(entries) && entries.every(isValue)),
    changes: listOf(trusted(isChange)),
    // `restoreTexts` has checked them and taken them out.
    texts: trusted(oneOf(undefined)),
  };
}

export const isStore = trusted<StoredValues>(
  (data) => isRecord(data) && objectWith<StoredValues>(storeChecks(data))(data),
);
