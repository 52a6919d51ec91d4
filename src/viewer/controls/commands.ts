/** Everything that a key can do. The buttons and the help take their names and keys from here. */
import { useLayoutEffect } from "preact/compat";
import type { Move } from "../model/stepping/navigation.js";

export interface Binding {
  name: string;
  /** As `KeyboardEvent.key` has them, with letters in upper case. */
  keys: string[];
}

export const MOVES = {
  next: { name: "Next step", keys: ["ArrowRight", "Space", "L", "PageDown"] },
  previous: { name: "Previous step", keys: ["ArrowLeft", "Shift+Space", "H", "PageUp"] },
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
  reveal: { name: "Reveal step by step", keys: ["A"] },
  raw: { name: "Raw source", keys: ["R"] },
  notes: { name: "Notes", keys: ["N"] },
  variables: { name: "Variable panel", keys: ["E"] },
  console: { name: "Console", keys: ["O"] },
  theme: { name: "Light or dark", keys: ["T"] },
  fullScreen: { name: "Full screen", keys: ["F"] },
  present: { name: "Presenter window", keys: ["P"] },
  share: { name: "Share", keys: [] },
  help: { name: "Keyboard help", keys: ["?"] },
} satisfies Record<string, Binding>;

const CONTROLS = 'video, audio, button, summary, .markdown input, [role="treeitem"]';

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
      const how = onMove && moveOf(event);
      const command = commands[boundTo(COMMANDS, keyOf(event))!];
      if (!how && !command) return;
      event.preventDefault();
      if (how) onMove(how);
      else if (!event.repeat) command!();
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, [commands, onMove]);
}

type Press = Pick<KeyboardEvent, "key" | "shiftKey">;

export function moveOf(press: Press): Move | undefined {
  return boundTo(MOVES, keyOf(press));
}

export function steppedByLetter(): boolean {
  return /^[a-z]$/i.test(lastKey);
}

function keyOf({ key, shiftKey }: Press): string {
  if (key === " " || key.startsWith("Arrow")) return (shiftKey ? "Shift+" : "") + key.replace(" ", "Space");
  return key.length === 1 ? key.toUpperCase() : key;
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
  if (target.closest?.("dialog, input:not(.scrubber input, .markdown input), select, textarea, .editor"))
    return false;
  // Space works a control, unless only a click left the focus there.
  if (event.key === " " && target.matches?.(CONTROLS))
    return !(target instanceof HTMLMediaElement) && target === clicked;
  // Something wide that was reached with Tab scrolls with the arrows. After a click on it, they still step.
  return !(event.key.startsWith("Arrow") && target === tabbedTo && scrollsSideways(target));
}

export function scrollsSideways(element: Element): boolean {
  return (
    element.scrollWidth > element.clientWidth + 1 && /auto|scroll/.test(getComputedStyle(element).overflowX)
  );
}

let tabbedTo: EventTarget | null = null;
let clicked: Element | null = null;
let lastKey = "";
addEventListener("keydown", ({ key }) => (lastKey = key), true);
addEventListener("keyup", ({ key, target }) => key === "Tab" && ([tabbedTo, clicked] = [target, null]));
addEventListener("pointerdown", ({ target }) => {
  [tabbedTo, clicked, lastKey] = [null, (target as Element).closest(CONTROLS), ""];
});
