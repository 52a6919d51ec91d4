/** Where a function's variables stand in the panel. It is settled from all of its calls, so that steps move nothing. */
import { DEFAULT_PREFIX, GLOBAL_PREFIX, type LectureFunction } from "../../../trace/format.js";
import type { Replay } from "../../../trace/replay.js";
import type { Ref } from "../../../trace/stored-values.js";
import type { Value } from "../../../trace/values/store.js";
import { gridsOf, isGrid } from "../values/grids.js";
import { hasParts } from "../../../trace/values/kinds.js";
import type { Digits } from "../../../trace/values/numbers.js";
import { startsClosed } from "../values/summary.js";
import { isFlatTuple, overflows, valueText } from "../../../trace/values/text.js";
import { type Subscripts, subscripts } from "./cursors.js";

export interface Arrangement {
  /** The names that only ever hold something short, with the characters that name and value need. */
  scalars: Map<string, number>;
  /** Those of them that a loop binds. They have a place before they have a value. */
  reserved: Set<string>;
  /** The characters of one column of scalars; 0 if each has a line. */
  columnWidth: number;
  /** Grids that hold nothing but 0 and 1. */
  flags: Set<string>;
  indexing: Map<string, Subscripts>;
  /** About how many lines the variables come to. */
  lines: number;
  /** The most frames on the stack while the function runs. */
  depth: number;
}

type Binding = [step: number, ref: Ref, scope: number];

const SAMPLES = 24;
const SCALAR_ROOM = 26;
const WIDEST_COLUMN = 12;
const MAX_RESERVED = 12;

export class Arrangements {
  /** The most frames that the stack ever has. */
  readonly deepest: number;
  private readonly bindings = new Map<LectureFunction, Map<number, Binding[]>>();
  private readonly depths = new Map<LectureFunction, number>();
  private readonly made = new Map<LectureFunction, Arrangement>();

  constructor(
    private readonly replay: Replay,
    private readonly digits: Digits,
  ) {
    replay.trace.steps.forEach((row, step) => {
      const owner = replay.function(step);
      if (replay.depth(step) >= (this.depths.get(owner) ?? 0)) this.depths.set(owner, replay.depth(step) + 1);
      let byName = this.bindings.get(owner);
      if (!byName) this.bindings.set(owner, (byName = new Map()));
      for (let at = 2; at < row.length; at += 2) {
        if (row[at + 1]! < 0) continue;
        if (!byName.has(row[at]!)) byName.set(row[at]!, []);
        byName.get(row[at]!)!.push([step, row[at + 1]!, replay.scopeOf(row[1]!)]);
      }
    });
    this.deepest = Math.max(1, ...this.depths.values());
  }

  of(owner: LectureFunction): Arrangement {
    if (!this.made.has(owner)) this.made.set(owner, this.arrange(owner));
    return this.made.get(owner)!;
  }

  private arrange(owner: LectureFunction): Arrangement {
    const { replay, digits } = this;
    const indexing = subscripts(replay.trace.source, owner);
    const [scalars, reserved, flags] = [new Map<string, number>(), new Set<string>(), new Set<string>()];
    let lines = 0;
    for (const [number, bindings] of this.bindings.get(owner) ?? []) {
      const name = replay.trace.names[number]!;
      if (name.startsWith(DEFAULT_PREFIX)) continue;
      const stride = Math.ceil(bindings.length / SAMPLES);
      const samples = bindings.filter((_, at) => at % stride === 0 || at === bindings.length - 1);
      const values = samples.map(([step, ref]) => replay.values.at(ref, step));
      const indexed = Boolean(indexing.get(name)?.first.size);
      if (values.every(isScalar) && !indexed && !name.startsWith(GLOBAL_PREFIX)) {
        const widths = values.map(
          (value) => valueText(value, SCALAR_ROOM, digits).length + (value.details.shape ? WIDEST_COLUMN : 0),
        );
        scalars.set(name, name.length + 1 + Math.max(...widths));
        const places = bindings.slice(0, SAMPLES).map(([step, , scope]) => `${scope} ${replay.line(step)}`);
        if (new Set(places).size < places.length) reserved.add(name);
      } else {
        const [, ref, scope] = bindings[0]!;
        const last = replay.values.at(ref, replay.stepsOf(scope).at(-1)!);
        lines += linesOf(last);
        if (holdsFlags(last) && holdsFlags(values[0]!)) flags.add(name);
      }
    }
    const narrow = [...scalars.values()].filter((width) => width <= WIDEST_COLUMN);
    const inColumns = narrow.length > 1 && (lines > 0 || narrow.length > 8);
    if (!lines || reserved.size > MAX_RESERVED) reserved.clear();
    lines += scalars.size - (inColumns ? Math.floor(narrow.length / 2) : 0);
    const columnWidth = inColumns ? Math.max(...narrow) : 0;
    return { scalars, reserved, columnWidth, flags, indexing, lines, depth: this.depths.get(owner) ?? 1 };
  }
}

/** It needs one line at most, and does not open. */
function isScalar(value: Value): boolean {
  if (!hasParts(value)) return value.kind !== "math" && !overflows(value, SCALAR_ROOM);
  return (
    value.details.shape?.length === 0 || (isFlatTuple(value) && valueText(value, 99, 4).length <= SCALAR_ROOM)
  );
}

function linesOf(value: Value): number {
  if (!hasParts(value) || startsClosed(value)) return 2.5;
  if (isGrid(value)) return 2 + Math.min(gridsOf(value)[0]!.rows.recorded, 20);
  const flat = value.kind !== "dict" && value.kind !== "object" && !value.items.some(hasParts);
  return 1.5 + Math.min(flat ? 1.8 * Math.ceil((value.items.length || 1) / 7) : value.items.length || 2, 12);
}

function holdsFlags(value: Value): boolean {
  const cells = value.kind === "list" ? value.items.flatMap(({ items }) => items) : value.items;
  return isGrid(value) && cells.every(({ text }) => text === "0" || text === "1");
}
