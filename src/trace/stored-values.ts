/** Values as a trace stores them. `docs/trace-format.md` explains them. */

/** An index into `values`. */
export type Ref = number;

export interface StoredValues {
  forms: Form[];
  /** `None`, booleans, safe integers and strings stand as themselves; `[]` is a mutable object, see `changes`. */
  values: (null | boolean | number | string | State | [])[];
  /** By step: an object's new state, or a patch of its last one. */
  changes: [step: number, object: Ref, version: State | Patch][];
  /** Only the file has these. Reading puts each text in the places that refer to it. */
  texts?: TextEdit[];
}

export type Kind =
  | "none"
  | "bool"
  | "int"
  | "float"
  | "str"
  | "complex"
  /** Known only by a short text: an enum, a date, a function. */
  | "text"
  /** SymPy: a text, with `latex`. */
  | "math"
  /** Also tuples and deques. */
  | "list"
  | "set"
  | "dict"
  | "object"
  | "array"
  /** A pandas frame or series. */
  | "table"
  /** A variable that several frames share, whose one item is its value. It is never shown itself. */
  | "cell"
  /** Not recorded, because the value around it had used up its budget. */
  | "unseen";

export interface Form {
  kind: Kind;
  /** The class's name. */
  type: string;
  /** An object's attribute names. */
  fields?: string[];
  /** An array's items are cells of this kind, not references. */
  cells?: "bool" | "int" | "float";
}

/** A reference, or an array's cell. Cells that JSON would spoil are strings: `nan`, `inf`, huge integers. */
export type Item = number | string | boolean;

/** A dict's items alternate between key and value. */
export type State = [form: number, content: string | Item[], details?: Details];

/** Splices, applied in order. `details` replaces the earlier ones. */
export interface Patch {
  edit: [start: number, removed: number, ...inserted: Item[]][];
  details?: Details;
}

/** A long text, made of the start and the end of an earlier one (-1 for none) and what stands between them. */
export type TextEdit = [earlier: number, head: number, middle: string, tail: number];

export interface Details {
  /** The true number of items, entries or characters, given only if some are missing. */
  length?: number;
  /** With `length`: how many of the shown items or entries come before the missing ones. */
  gap?: number;
  /** An object's own `repr`. */
  text?: string;
  /** Stored in place of `text`: its pieces, where a reference stands for that object's text at the same step. */
  parts?: (string | Ref)[];
  latex?: string;
  real?: string;
  imag?: string;
  shape?: number[];
  /** Cells shown along each axis, if fewer than `shape`: half, rounded up, from the start; the rest from the end. */
  shown?: number[];
  dtype?: string;
  /** Further facts in words, such as `cuda:0`. They are only shown: nothing is decided from their wording. */
  notes?: string[];
  /**
   * For an object, the built-in that it extends, such as `list`; its first item is that part of it.
   * For a text, whether it names a `function`, a `class` or a `module`.
   */
  builtIn?: string;
  /** The object has private state besides its recorded attributes. */
  partial?: true;
  /** Only a torch model has this: how many numbers it learns. */
  parameters?: number;
  /** Only an array that changed too often to keep its cells has this: the least and the greatest of them. */
  range?: string[];
  /** Of a cut array's cells other than NaN, as Python writes floats. */
  stats?: { min: string; max: string; mean: string; std: string; nan: number };
  thumbnail?: Thumbnail;
  /** How many parameters each of a model's layers has, by its path: `encoder.0`. */
  sizes?: Record<string, number>;
  /** Labels of a table's shown columns and rows. */
  columns?: string[];
  index?: string[];
}

/** There are 1, 3 or 4 channels. */
type ImageShape = [images: number, height: number, width: number, channels: number];

/** A small copy of an image, or of the first images of a batch. */
export interface Thumbnail {
  shape: ImageShape;
  /** One byte for each channel of each pixel, in base64. */
  pixels: string;
  /** The shape of the whole value. */
  of: ImageShape;
  /** The values drawn as black and as white, if not those usual for their type. */
  range?: [string, string];
}
