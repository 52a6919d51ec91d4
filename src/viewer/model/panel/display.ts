/** Which pictures the panel shows: the author's `@view`s, and over them the reader's choices in the address. */
import { lastAtOrBefore } from "../../../trace/bisect.js";
import { type Picture, PICTURES, type TraceFile, type View, VIEWS } from "../../../trace/format.js";

/** A variable's name and its view. `plain` takes an earlier one back. */
export type Choice = [name: string, view: View | "plain"];

export interface Display {
  /** `stack` is the call stack, though the author has asked for a picture. */
  picture?: Picture | "stack";
  /** The later ones win. */
  choices: Choice[];
  large?: boolean;
  /** None of the author's views count. */
  off?: boolean;
}

const NOTHING: Display = { choices: [] };
const timelines = new WeakMap<TraceFile, { steps: number[]; displays: Display[] }>();

/** Reads an address's `view`, as in `calls,data:bars,large`. What it does not know is left out. */
export function parseDisplay(text = ""): Display {
  const words = text.split(",");
  const choices = words
    .map((word) => word.split(":"))
    .filter((pair): pair is Choice => pair.length === 2 && [...VIEWS, "plain"].includes(pair[1]!));
  const picture = ([...PICTURES, "stack"] as const).find((word) => words.includes(word));
  return { picture, choices, large: words.includes("large"), off: words.includes("off") };
}

export function formatDisplay({ picture, choices, large, off }: Display): string | undefined {
  const words = [off && "off", picture, ...choices.map((choice) => choice.join(":")), large && "large"];
  return words.filter(Boolean).join(",") || undefined;
}

/** The same object for as long as the author asks for nothing new. */
export function authorsDisplay(trace: TraceFile, step: number): Display {
  let timeline = timelines.get(trace);
  if (!timeline) {
    timelines.set(trace, (timeline = { steps: [], displays: [] }));
    let last = NOTHING;
    for (const view of trace.views) {
      const next: Display =
        "name" in view
          ? { ...last, choices: withChoice(last.choices, [view.name, view.kind]) }
          : view.kind === "off"
            ? NOTHING
            : { ...last, picture: view.kind };
      if (formatDisplay(next) === formatDisplay(last)) continue;
      timeline.steps.push(view.step);
      timeline.displays.push((last = next));
    }
  }
  return timeline.displays[lastAtOrBefore(timeline.steps, step)] ?? NOTHING;
}

export function combined(authors: Display, readers: Display): Display & { picture?: Picture } {
  const base = readers.off ? NOTHING : authors;
  const picture = readers.picture ?? base.picture;
  const choices = readers.choices.reduce(withChoice, base.choices);
  return { picture: picture === "stack" ? undefined : picture, choices, large: readers.large };
}

function withChoice(choices: Choice[], choice: Choice): Choice[] {
  return [...choices.filter(([name]) => name !== choice[0]), choice];
}
