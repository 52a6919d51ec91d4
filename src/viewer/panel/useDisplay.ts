import { useEffect, useMemo, useRef } from "preact/compat";
import type { Picture, View } from "../../trace/format.js";
import type { Replay, Variable } from "../../trace/replay.js";
import {
  authorsDisplay,
  type Choice,
  combined,
  type Display,
  formatDisplay,
  parseDisplay,
} from "../model/panel/display.js";
import { Choices } from "../model/panel/views.js";

/** The pictures that are on show, and the ways in which the reader changes them. */
export interface DisplayControls {
  picture: Picture | undefined;
  choices: Choices;
  /** Some variable is drawn as bars, a heat map or an image. */
  hasChart: boolean;
  large: boolean;
  showPicture(picture: Picture | undefined): void;
  choose(variable: Variable, view: View, on: boolean): void;
  closeDiagram(): void;
  enlarge(large: boolean): void;
}

/** `view` is the address's. It holds only where the reader differs from the author. */
export function useDisplay(
  replay: Replay,
  step: number,
  view: string | undefined,
  onView: (view?: string) => void,
): DisplayControls {
  const authors = authorsDisplay(replay.trace, step);

  // Closing one of the author's pictures must not keep the next one from a class.
  const closed = useRef(authors.picture);
  useEffect(() => {
    const readers = parseDisplay(view);
    if (closed.current !== authors.picture && readers.picture === "stack")
      onView(formatDisplay({ ...readers, picture: undefined }));
    closed.current = authors.picture;
  }, [authors.picture, view, onView]);

  return useMemo(() => {
    const readers = parseDisplay(view);
    const { picture, choices: made, large = false } = combined(authors, readers);
    const choices = new Choices(replay, made);
    const given = readers.off ? undefined : authors;
    const write = (change: Partial<Display>): void => onView(formatDisplay({ ...readers, ...change }));
    const replace = (old: readonly Choice[], ...added: Choice[]): void => {
      const names = new Set([...old, ...added].map(([name]) => name));
      const isAuthors = (name: string, kind?: string) =>
        given?.choices.some((one) => one[0] === name && (!kind || one[1] === kind));
      const undone = [...names]
        .filter((name) => isAuthors(name) && name !== added[0]?.[0])
        .map((name): Choice => [name, "plain"]);
      const kept = readers.choices.filter(([name]) => !names.has(name));
      write({ choices: [...kept, ...undone, ...added.filter(([name, kind]) => !isAuthors(name, kind))] });
    };
    const closeDiagram = (): void => replace(made.filter(([, kind]) => kind === "diagram"));
    return {
      picture,
      choices,
      hasChart: made.some(([, kind]) => kind !== "plain" && kind !== "diagram"),
      large,
      showPicture: (next) => write({ picture: next === given?.picture ? undefined : (next ?? "stack") }),
      choose(variable, kind, on) {
        if (on) replace(choices.applyingTo(variable), [variable.name, kind]);
        else if (kind === "diagram") closeDiagram();
        else replace(choices.applyingTo(variable));
      },
      closeDiagram,
      enlarge: (next) => write({ large: next }),
    };
  }, [replay, authors, view, onView]);
}
