/** What the viewer is showing, and every way to change that. */
import { type Address, findLecture, formatAddress } from "../model/address.js";
import { idOfPath } from "../../trace/locations.js";
import type { Failure, LectureEntry, SiteIndex } from "../../trace/format.js";
import type { Lecture } from "../model/lecture.js";
import {
  goToLine,
  isAtStart,
  move,
  type Move,
  openedAt,
  type Position,
  resolve,
} from "../model/stepping/navigation.js";
import type { Options } from "../model/stepping/silence.js";
import { readAddress, writeAddress } from "./address-bar.js";
import { loadIndex, loadLecture } from "./site.js";

/** What `lectrace serve` is doing. */
export interface Live {
  digest: string;
  pending: { id: string }[];
  total: number;
  problems: (Failure & { id?: string })[];
}

export interface Open {
  entry: LectureEntry;
  lecture: Lecture;
  /** The teacher's run, while `lecture` is a run of the reader's edits. */
  original?: Lecture;
}

export interface State {
  address: Address;
  index?: SiteIndex;
  /** The lecture that the address names, once loaded. The address then has a step within it. */
  open?: Open;
  /** Why the index or the lecture could not be loaded. */
  failure?: Error;
  live?: Live | "lost";
}

export const EDITOR_OPEN = "1";

export type Option = Exclude<keyof Options, "opened">;

let state: State = { address: readAddress() };
let latestLoad = 0;
const listeners = new Set<() => void>();

export function getState(): State {
  return state;
}

export function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

function update(change: Partial<State>): void {
  state = { ...state, ...change };
  if (state.open) writeAddress(state.address, "replace");
  listeners.forEach((listener) => listener());
}

export function positionOf({ step = 0, part, line }: Address): Position {
  return { step, part, line };
}

export function optionsOf(state: State): Options {
  const usual = defaultsFor(state);
  const { raw, reveal, variables = usual.variables, notes = usual.notes, opened } = state.address;
  return { raw, reveal, variables, notes, opened };
}

function defaultsFor({ address, open, live }: State): Record<"variables" | "notes", boolean> {
  if (!open) return { variables: true, notes: false };
  const { trace, hasValues, assigns } = open.lecture;
  const pictured = (address.view ?? "off") !== "off" || trace.views.length > 0;
  // An empty panel tells the author how to mark variables.
  return {
    variables: hasValues || pictured || (assigns && live !== undefined),
    notes: trace.notes === "shown",
  };
}

export function goTo(position: Partial<Position>): void {
  const { open, address } = state;
  // Looking at another line must not answer an open question.
  const looking = "line" in position && position.step === address.step;
  if (open)
    update({
      address: placed(address, open.lecture, looking ? { ...position, part: address.part } : position),
    });
}

export function take(how: Move): void {
  const { open, address } = state;
  if (!open) return;
  const next = move(open.lecture, positionOf(address), how, optionsOf(state));
  // An embed's first step may be an open question, which going back must not answer.
  if (next.step >= (address.embed?.from ?? 0) || address.step !== address.embed?.from) goTo(next);
}

export function runLine(line: number): void {
  if (state.open) goTo(goToLine(state.open.lecture, positionOf(state.address), line));
}

export function toggle(option: Option): void {
  const on = !optionsOf(state)[option];
  // An option that is back at its default leaves the address, so that the next lecture's own default holds.
  const usual: Partial<Record<Option, boolean>> = defaultsFor(state);
  const address = { ...state.address, [option]: on === usual[option] ? undefined : on };
  update({ address: state.open ? placed(address, state.open.lecture, address) : address });
}

/** Opens or closes what a notebook's cell hides. */
export function toggleCell(number: number): void {
  const { opened = [] } = state.address;
  const now = opened.includes(number) ? opened.filter((one) => one !== number) : [...opened, number];
  update({ address: { ...state.address, opened: now } });
}

export function setView(view: string | undefined): void {
  update({ address: { ...state.address, view: view || undefined } });
}

export function setEdit(edit: typeof EDITOR_OPEN | undefined): void {
  update({ address: { ...state.address, edit } });
}

/** Shows a run of the open lecture: the teacher's, or one of the reader's edits. */
export function showRun(lecture: Lecture, position: Partial<Position>): void {
  const { entry, original = state.open!.lecture } = state.open!;
  const open = { entry, lecture, original: lecture === original ? undefined : original };
  update({ open, address: placed(state.address, lecture, position) });
}

/** The address of a place in any lecture, with the reader's options as they are. Pictures stay with their lecture. */
export function addressOf(trace: string, { step, part, line }: Partial<Position> = {}): Address {
  const { address } = state;
  const left =
    trace === address.trace
      ? undefined
      : { view: undefined, embed: undefined, edit: undefined, opened: undefined };
  return { ...address, trace, step, part, line, ...left };
}

/** Where a link to a definition leads. A helper has no address, unless the lecture steps into it. */
export function addressOfDefinition({ path, line }: { path: string; line: number }): Address | undefined {
  const { index, open } = state;
  const file = open?.lecture.trace.files.find((file) => file.path === path);
  if (open && file)
    return addressOf(open.entry.id, goToLine(open.lecture, positionOf(state.address), file.first - 1 + line));
  const entry = index?.lectures.find(({ id }) => id === idOfPath(path));
  return entry && addressOf(entry.id, { line });
}

/** Goes somewhere that the Back button returns from. */
export function visit(address: Address): void {
  // An embed keeps to its lecture, and out of its host's history.
  if (state.address.embed && !address.embed)
    return void window.open(formatAddress(address), "_blank", "noopener");
  if (!address.embed) writeAddress(address, "push");
  show(address);
}

export function show(address: Address): void {
  const { index, open } = state;
  if (open && index && findLecture(index.lectures, address.trace)?.id === open.entry.id) {
    update({ address: placed({ ...address, trace: open.entry.id }, open.lecture, address) });
  } else {
    update({ address, open: undefined, failure: undefined });
    void refresh();
  }
}

export function setLive(live: Live | "lost"): void {
  // Not the index's digest: a load that is under way may be about to replace that.
  const known = state.live === "lost" ? undefined : state.live?.digest;
  update({ live });
  if (live !== "lost" && live.digest !== known) void refresh();
}

/** Loads the index, and the addressed lecture if it is new or has changed. The latest call wins. */
export async function refresh(): Promise<void> {
  const load = ++latestLoad;
  let { index } = state;
  try {
    // Without a connection, the index at hand may still lead to a cached trace.
    index = await loadIndex().catch((error: unknown) => state.index ?? Promise.reject<SiteIndex>(error));
    const entry = findLecture(index.lectures, state.address.trace);
    const unchanged = state.open?.entry.trace === entry?.trace;
    const lecture = entry && (unchanged ? state.open!.lecture : await loadLecture(entry));
    const original = unchanged ? state.open?.original : undefined;
    const edited = unchanged ? undefined : state.open?.lecture;
    const editing = edited && (await import("../model/stepping/relocate.js"));
    if (load !== latestLoad) return;
    if (!entry || !lecture) return update({ index, open: undefined, failure: undefined });
    const position = editing ? editing.placeAfter(edited, positionOf(state.address), lecture) : state.address;
    const address = placed({ ...state.address, trace: entry.id }, lecture, position);
    update({ index, address, open: { entry, lecture, original }, failure: undefined });
  } catch (error) {
    if (load === latestLoad) update({ index, failure: error as Error });
  }
}

function placed(address: Address, lecture: Lecture, position: Partial<Position>): Address {
  const { step, part, line } = resolve(lecture, position, address.embed);
  // With reveal off, nothing is asked.
  const unasked = part === 0 && !address.reveal && !isAtStart(lecture, { step, part });
  const shown = { step, part: unasked ? undefined : part, line };
  return { ...address, ...shown, opened: openedAt(lecture, shown, address.opened) };
}
