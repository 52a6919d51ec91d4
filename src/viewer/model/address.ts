/** The viewer's addresses. People share them, so every form read here is kept for ever. */
import { idOfPath } from "../../trace/locations.js";

export interface Address {
  /** A lecture's id, or the path of a trace made by an older tool. */
  trace?: string;
  /** From 0. */
  step?: number;
  /** On an `@animate` line, how many of its renderings show. All, if not given. 0 before the line has run. */
  part?: number;
  /** A line to show. Without `step`, its first execution is the step. */
  line?: number;
  raw: boolean;
  reveal: boolean;
  /** By default, the panel shows if the lecture has anything to put in it. */
  variables?: boolean;
  /** Overrides the course's `notes` setting. */
  notes?: boolean;
  /** The pictures that the reader chose, in the panel's own syntax. By default, those of `@view`. */
  view?: string;
  presenter: boolean;
  /** The hidden cells that the reader has opened. It is never written, so a link opens none. */
  opened?: readonly number[];
  /** The editor is open. Any value but `1` is the code that it opens with. */
  edit?: string;
  /** The compact player for another page, with the steps that it keeps within. */
  embed?: { from?: number; to?: number };
}

/** The older tools wrote their addresses in the query. Any other query is not ours: it may be a signature. */
export function parseAddress({ hash, search }: { hash: string; search: string }): Address {
  const inHash = new URLSearchParams(hash.includes("?") ? hash.slice(hash.indexOf("?")) : "");
  const inQuery = new URLSearchParams(search);
  const fields =
    !inHash.has("trace") && inQuery.has("trace") ? new URLSearchParams([...inHash, ...inQuery]) : inHash;
  const number = (name: string): number | undefined => {
    const text = fields.get(name) ?? "";
    return /^\d{1,15}$/.test(text) ? Number(text) : undefined;
  };
  const flag = (name: string): boolean | undefined => {
    const text = fields.get(name) ?? "";
    return /^(1|true)$/i.test(text) ? true : /^(0|false)$/i.test(text) ? false : undefined;
  };
  const hideEnv = flag("hideEnv");
  return {
    trace: fields.get("trace") || undefined,
    step: number("step"),
    part: number("part"),
    line: number("line"),
    raw: flag("raw") ?? false,
    reveal: flag("animate") ?? true,
    variables: hideEnv === undefined ? undefined : !hideEnv,
    notes: flag("showNotes"),
    view: fields.get("view") || undefined,
    presenter: flag("presenter") ?? false,
    edit: fields.get("edit") || undefined,
    embed: flag("embed") ? { from: number("from"), to: number("to") } : undefined,
  };
}

/** The address as a hash, without whatever is at its default. */
export function formatAddress(address: Address): string {
  const fields = {
    trace: address.trace,
    step: address.step,
    part: address.part,
    line: address.line,
    raw: address.raw ? 1 : undefined,
    animate: address.reveal ? undefined : 0,
    hideEnv: address.variables === undefined ? undefined : Number(!address.variables),
    showNotes: address.notes === undefined ? undefined : Number(address.notes),
    view: address.view,
    presenter: address.presenter ? 1 : undefined,
    edit: address.edit,
    embed: address.embed && 1,
    ...address.embed,
  };
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) if (value !== undefined) query.set(name, String(value));
  return `#/?${query.toString().replace(/%(2F|2C|3A)/g, decodeURIComponent)}`;
}

/** The lecture that an address's `trace` means; the first, if it names none. */
export function findLecture<Entry extends { id: string }>(
  lectures: Entry[],
  trace?: string,
): Entry | undefined {
  if (trace === undefined) return lectures[0];
  const id = trace.endsWith(".json") ? trace.replace(/^(.*\/)?traces\/|\.json$/g, "") : idOfPath(trace);
  const exact =
    lectures.find((entry) => entry.id === trace) ??
    lectures.find((entry) => entry.id === id) ??
    // A file name may hold "é" as one character or as two, and nobody can see which.
    lectures.find((entry) => entry.id.normalize() === id.normalize());
  // The older tools named a lecture by its file alone, whatever its folder.
  const namesakes = lectures.filter((entry) => entry.id.endsWith(`/${id}`));
  return exact ?? (namesakes.length === 1 ? namesakes[0] : undefined);
}
