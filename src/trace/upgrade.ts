/** Gives the traces of earlier releases today's fields, so that nothing else has to know how they differed. */
import type { TraceFile } from "./format.js";
import type { Details, StoredValues } from "./stored-values.js";

/** Runs before the checks. `version` stays, since it tells what was never recorded. */
export function withTodaysTables(data: Record<string, unknown>): Record<string, unknown> {
  if (data.version !== 1) return data;
  return { ...data, files: [{ path: data.path, first: 1 }], cells: [], views: [], questions: [] };
}

/** Up to release 1.3.0, only the wording of a note, a field's name or a text told these details. */
export function supplyDetails(trace: TraceFile): void {
  const stores = trace.renderings.flatMap((rendering) => ("store" in rendering ? rendering.store : []));
  for (const store of [trace, ...stores]) supplyDetailsIn(store);
}

function supplyDetailsIn({ forms, values, changes }: StoredValues): void {
  // A patch has no form of its own: it keeps that of its object's last whole state.
  const formsByRef = new Map<number, number>();
  for (const [ref, version] of [...values.entries(), ...changes.map(([, ...change]) => change)]) {
    if (typeof version !== "object" || !version) continue;
    const [form = formsByRef.get(ref), content, details] = Array.isArray(version)
      ? version
      : [undefined, undefined, version.details];
    if (form === undefined) continue;
    formsByRef.set(ref, form);
    const { kind, fields } = forms[form]!;
    const [note = ""] = details?.notes ?? [];
    const builtIn =
      kind === "text" && typeof content === "string"
        ? /^<(function|class|module) /.exec(content)?.[1]
        : /^\((.+)\)$/.exec(fields?.[0] ?? "")?.[1];
    const told: Details = builtIn ? { builtIn } : {};
    if (/^[\d,]+ parameters$/.test(note)) told.parameters = Number(note.replace(/\D/g, ""));
    if (note === "private state not shown") told.partial = true;
    if (Object.keys(told).length > 0)
      Object.assign(version, { [Array.isArray(version) ? 2 : "details"]: { ...told, ...details } });
  }
}
