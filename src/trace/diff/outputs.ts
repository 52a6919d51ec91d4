/** What one statement rendered and printed in two runs, over all the times that it ran. */
import type { MediaRendering, Rendering, TableRendering } from "../renderings.js";
import type { Output } from "../replay.js";
import { align, likeness } from "./align.js";
import type { Content, Detail, Excerpt } from "./change.js";
import { contrast, contrastAll, detailOf } from "./excerpts.js";

/** A loop that renders something else in every pass is one change, shown by its first passes. */
const MOST_PASSES = 5;
const PRINTED_LINES = { context: 3, most: 200 };

const SUBJECT_OF: Partial<Record<Rendering["type"], Detail["subject"]>> = {
  notice: "notice",
  note: "note",
  table: "table",
  image: "image",
  video: "video",
  plot: "chart",
  graph: "graph",
};

export interface OutputDifferences {
  /** Each with its step in the new run, unless it is gone from there. */
  details: [step: number | undefined, Detail][];
  unlisted: number;
}

export function compareOutputs(old: Output[], now: Output[]): OutputDifferences {
  const [before, after] = [old.filter(isRepeatable), now.filter(isRepeatable)];
  const result = compareRenderings(before.filter(isRendered), after.filter(isRendered));
  for (const stream of ["stdout", "stderr"]) {
    const printed = (outputs: Output[]) => outputs.filter(({ rendering }) => rendering.type === stream);
    const found = comparePrinted(printed(before), printed(after));
    if (found) result.details.push(found);
  }
  return result;
}

function isRepeatable({ rendering }: Output): boolean {
  return !("timing" in rendering);
}

function isRendered({ rendering }: Output): boolean {
  return rendering.type !== "stdout" && rendering.type !== "stderr";
}

function compareRenderings(before: Output[], after: Output[]): OutputDifferences {
  const [old, now] = [before.map(keyOf), after.map(keyOf)];
  const similarity = (a: number, b: number) =>
    before[a]!.rendering.type === after[b]!.rendering.type ? 0.3 + 0.7 * likeness(old[a]!, now[b]!) : 0.01;
  const result: OutputDifferences = { details: [], unlisted: 0 };
  const passes = new Set<number>();
  for (const [a = -1, b = -1] of align(old, now, similarity)) {
    if (old[a] === now[b]) continue;
    const pass = after[b]?.step ?? -1 - before[a]!.step;
    if (passes.size < MOST_PASSES) passes.add(pass);
    if (!passes.has(pass)) result.unlisted++;
    else result.details.push([after[b]?.step, describe(before[a]?.rendering, after[b]?.rendering)]);
  }
  return result;
}

const keys = new WeakMap<Rendering, string>();

/** A trace holds each distinct rendering once, however often it was made. */
function keyOf({ rendering }: Output): string {
  if (!keys.has(rendering)) keys.set(rendering, JSON.stringify(withoutNumbering(rendering)));
  return keys.get(rendering)!;
}

function comparePrinted(before: Output[], after: Output[]): [number | undefined, Detail] | undefined {
  const textsOf = (outputs: Output[]) => outputs.map(({ rendering }) => inWords(withoutNumbering(rendering)));
  const pieces = textsOf(after);
  const [old, now] = [textsOf(before).join(""), pieces.join("")];
  if (old === now) return undefined;
  let same = 0;
  while (old[same] === now[same]) same++;
  let length = 0;
  const step = (after[pieces.findIndex((piece) => (length += piece.length) > same)] ?? after.at(-1))?.step;

  const first = Math.max(0, old.slice(0, same).split("\n").length - 1 - PRINTED_LINES.context);
  const [a, b] = [old, now].map((text) => {
    const lines = text.split("\n");
    const shown = lines.slice(first, first + PRINTED_LINES.most).join("\n");
    return text
      ? `${first ? "…\n" : ""}${shown}${lines.length > first + PRINTED_LINES.most ? "\n…" : ""}`
      : undefined;
  });
  const [x, y] = [a, b].map((text) => text?.replace(/\n$/, ""));
  const content = { before: a ? { printed: a } : undefined, after: b ? { printed: b } : undefined };
  return [step, detailOf("output", x === y ? [contrast(a, b)] : contrastAll(x, y), content)];
}

function describe(before: Rendering | undefined, after: Rendering | undefined): Detail {
  // A clear has nothing to draw, so the preview says what it does.
  const drawn = (rendering: Rendering): Content => ({
    rendering: rendering.type === "clear" ? { type: "notice", text: inWords(rendering) } : rendering,
  });
  const content = { before: before && drawn(before), after: after && drawn(after) };
  const [a, b] = [before, after].map((rendering) => rendering && withoutNumbering(rendering));
  const { type, update } = (after ?? before)!;
  return detailOf(SUBJECT_OF[type] ?? (update ? "update" : "output"), spotsIn(a, b), content);
}

function spotsIn(a: Rendering | undefined, b: Rendering | undefined): Excerpt[] {
  if (!a || !b || a.type !== b.type || a.type === "clear")
    return [contrast(a && inWords(a), b && inWords(b))];
  if ("text" in a && "text" in b && a.text !== b.text)
    return inWords(a) === inWords(b) ? contrastAll(a.text, b.text) : contrastAll(inWords(a), inWords(b));
  if (a.type === "table" && b.type === "table")
    return [
      ...spotsInCells(a, b),
      ...spotsInData(without(a, "headers", "rows"), without(b, "headers", "rows")),
    ];
  if ("src" in a && "src" in b && String(filesOf(a)) !== String(filesOf(b)))
    return [{}, ...spotsInData(besidesFiles(a), besidesFiles(b))];
  return spotsInData(a, b).map((spot) => ({ ...spot, name: spot.name?.replace(/^spec\./, "") }));
}

function filesOf(rendering: Rendering): string[] {
  const { src, frames } = rendering as MediaRendering;
  return frames ?? [src];
}

/** A file's name tells a reviewer nothing, but the number of frames does. */
function besidesFiles(rendering: Rendering): object {
  return { ...without(rendering, "src", "size"), frames: filesOf(rendering).length };
}

function spotsInCells(a: TableRendering, b: TableRendering): Excerpt[] {
  const [old, now] = [a, b].map(({ headers, rows }) => [headers, ...rows]) as [string[][], string[][]];
  const [oldKeys, newKeys] = [old, now].map((rows) => rows.map((row) => row.join(", "))) as [
    string[],
    string[],
  ];
  const matches = align(oldKeys, newKeys, (x, y) => (!x === !y ? likeness(oldKeys[x]!, newKeys[y]!) : 0));
  return matches.flatMap(([x = -1, y = -1]): Excerpt[] => {
    const [before, after] = [old[x], now[y]];
    const name = (after ? y : x) ? `row ${after ? y : x}` : "header";
    if (!before || before.length !== after?.length) return [{ name, ...contrast(oldKeys[x], newKeys[y]) }];
    return after.flatMap((cell, column) => {
      const heading = (y && b.headers[column]) || `column ${column + 1}`;
      return cell === before[column]
        ? []
        : { name: `${name}, ${heading}`, ...contrast(before[column], cell) };
    });
  });
}

/** The fields of a chart or of a rendering's options that differ, by their paths. */
function spotsInData(a: unknown, b: unknown, name = ""): Excerpt[] {
  if (!isContainer(a) || !isContainer(b) || Array.isArray(a) !== Array.isArray(b)) {
    const [before, after] = [JSON.stringify(a), JSON.stringify(b)];
    return before === after ? [] : [{ name, ...contrast(before, after) }];
  }
  return [...new Set([...Object.keys(b), ...Object.keys(a)])].flatMap((key) =>
    spotsInData(a[key], b[key], Array.isArray(b) ? `${name}[${key}]` : name ? `${name}.${key}` : key),
  );
}

function isContainer(data: unknown): data is Record<string, unknown> {
  return typeof data === "object" && data !== null;
}

function without(rendering: Rendering, ...fields: string[]): object {
  return Object.fromEntries(Object.entries(rendering).filter(([field]) => !fields.includes(field)));
}

/** The numbers of lines and of displays shift with any edit above them. */
function withoutNumbering(numbered: Rendering): Rendering {
  const rendering = without(numbered, "display") as Rendering;
  // Python's warnings and tracebacks say where they come from.
  const blanked = (text: string) => text.replace(/(\.(?:py|ipynb):|, line |, cell |\bCell )\d+/gi, "$1…");
  if (rendering.type === "link" && rendering.target) return { ...rendering, target: { path: "", line: 0 } };
  if (rendering.type === "stderr") return { ...rendering, text: blanked(rendering.text) };
  if (rendering.type === "error") return { ...rendering, traceback: "" };
  return rendering;
}

function inWords(rendering: Rendering): string {
  if (rendering.type === "html")
    return rendering.text
      .replace(/<style[^]*?<\/style>|<[^<>]*>/g, " ")
      .replace(/\s+/g, " ")
      .trim();
  if ("text" in rendering) return rendering.text;
  if (rendering.type === "clear")
    return `The cell’s output is cleared${rendering.wait ? " when more comes" : ""}.`;
  if (rendering.type === "table")
    return [rendering.headers, ...rendering.rows].map((row) => row.join(", ")).join("; ");
  if (rendering.type === "graph")
    return `${rendering.spec.nodes.length} nodes, ${rendering.spec.edges.length} edges`;
  if (rendering.type !== "plot") return rendering.alt || rendering.src;
  const { title, mark } = rendering.spec ?? {};
  return rendering.src ?? (typeof title === "string" ? title : JSON.stringify(mark ?? rendering.spec));
}
