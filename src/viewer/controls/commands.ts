/** Everything that a key can do. The buttons and the help take their names and keys from here. */
import { useLayoutEffect } from "react";
import type { Move } from "../model/navigation.js";

export interface Binding {
  name: string;
  /** As `KeyboardEvent.key` has them, with letters in upper case. */
  keys: string[];
}

export const MOVES = {
  next: { name: "Next step", keys: ["ArrowRight", "L", "PageDown"] },
  previous: { name: "Previous step", keys: ["ArrowLeft", "H", "PageUp"] },
  over: { name: "Step over", keys: ["Shift+ArrowRight", "J"] },
  backOver: { name: "Step back over", keys: ["Shift+ArrowLeft", "K"] },
  out: { name: "Step out", keys: ["U"] },
  nextChapter: { name: "Next chapter", keys: ["]"] },
  previousChapter: { name: "Previous chapter", keys: ["["] },
  first: { name: "First step", keys: ["Home"] },
  last: { name: "Last step", keys: ["End"] },
} satisfies Record<Move, Binding>;

export const COMMANDS = {
  goTo: { name: "Go to step", keys: ["G"] },
  search: { name: "Search the course", keys: ["/"] },
  contents: { name: "Contents", keys: ["C"] },
  reveal: { name: "Dim lines ahead", keys: ["A"] },
  raw: { name: "Raw source", keys: ["R"] },
  notes: { name: "Notes", keys: ["N"] },
  variables: { name: "Variable panel", keys: ["E"] },
  theme: { name: "Light or dark", keys: ["T"] },
  fullScreen: { name: "Full screen", keys: ["F"] },
  present: { name: "Presenter window", keys: ["P"] },
  help: { name: "Keyboard help", keys: ["?"] },
} satisfies Record<string, Binding>;

export type Command = keyof typeof COMMANDS;
export type Commands = Partial<Record<Command, () => unknown>>;

export function keyLabel(key: string): string {
  return key.replace("ArrowRight", "→").replace("ArrowLeft", "←").replace("Page", "Page ").replace("+", " ");
}

export function useKeys(commands: Commands, onMove?: (how: Move) => void): void {
  // Before the paint, so that no key is lost on a page that is already drawn.
  useLayoutEffect(() => {
    const press = (event: KeyboardEvent): void => {
      if (!isOurs(event)) return;
      const shifted = event.shiftKey && event.key.startsWith("Arrow");
      const key = event.key.length === 1 ? event.key.toUpperCase() : `${shifted ? "Shift+" : ""}${event.key}`;
      const how = onMove && boundTo(MOVES, key);
      const command = commands[boundTo(COMMANDS, key)!];
      if (!how && !command) return;
      event.preventDefault();
      if (how) onMove(how);
      else if (!event.repeat) command!();
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, [commands, onMove]);
}

function boundTo<Name extends string>(bindings: Record<Name, Binding>, key: string): Name | undefined {
  return (Object.keys(bindings) as Name[]).find((name) => bindings[name].keys.includes(key));
}

function isOurs(event: KeyboardEvent): boolean {
  // Many layouts need AltGr, or Option on a Mac, to type a bracket.
  const typed =
    event.getModifierState("AltGraph") || (!event.ctrlKey && !event.metaKey && "[]".includes(event.key));
  if (event.defaultPrevented || (!typed && (event.ctrlKey || event.metaKey || event.altKey))) return false;
  const target = event.target as HTMLElement;
  if (target.closest?.("dialog, input:not(.scrubber input), select, textarea")) return false;
  // Something wide that was reached with Tab scrolls with the arrows. After a click on it, they still step.
  return !(event.key.startsWith("Arrow") && target === tabbedTo && scrollsSideways(target));
}

export function scrollsSideways(element: Element): boolean {
  return (
    element.scrollWidth > element.clientWidth + 1 && /auto|scroll/.test(getComputedStyle(element).overflowX)
  );
}

let tabbedTo: EventTarget | null = null;
addEventListener("keyup", (event) => event.key === "Tab" && (tabbedTo = event.target));
addEventListener("pointerdown", () => (tabbedTo = null));
