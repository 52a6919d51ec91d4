/** Which statement became which, and how their text differs. Line numbers play no role. */
import { align, likeness } from "./align.js";
import type { Detail } from "./change.js";
import { contrastAll, detailOf } from "./excerpts.js";
import type { IndexedTrace } from "./indexed-trace.js";
import type { Statement } from "./statements.js";

/** Fills in both sides' `partners`. Each function is compared with its namesake, wherever that has moved. */
export function pairStatements(old: IndexedTrace, now: IndexedTrace): void {
  const [oldScopes, newScopes] = [old, now].map(
    ({ statements }) => new Set(statements.map(({ scope }) => scope)),
  );
  const groups = new Map<string, [Statement[], Statement[]]>();
  for (const [side, { statements }] of [old, now].entries()) {
    for (const statement of statements) {
      const name = oldScopes!.has(statement.scope) && newScopes!.has(statement.scope) ? statement.scope : "";
      if (!groups.has(name)) groups.set(name, [[], []]);
      groups.get(name)![side]!.push(statement);
    }
  }
  const keys = (statements: Statement[]) => statements.map(({ key }) => key);
  for (const [before, after] of groups.values()) {
    for (const [a, b] of align(keys(before), keys(after), (a, b) => similarity(before[a]!, after[b]!))) {
      if (a === undefined || b === undefined) continue;
      old.partners.set(before[a]!, after[b]!);
      now.partners.set(after[b]!, before[a]!);
    }
  }
}

/** `rendered` leaves the code out, where what it rendered says all that the code does. */
export function compareStatements(a: Statement, b: Statement, rendered: boolean): Detail[] {
  const content = { before: { code: dedent([a]) }, after: { code: dedent([b]) } };
  const details: Detail[] = [];
  if (a.depth !== b.depth) {
    const [before, after] = [a, b].map(({ depth, text }) => "    ".repeat(depth) + text);
    const indented = { before: { code: a.written }, after: { code: b.written } };
    details.push(detailOf("code", contrastAll(before, after), indented));
  } else if (a.key !== b.key && a.text !== b.text && !rendered)
    details.push(detailOf("code", contrastAll(a.text, b.text), content));
  else if (a.key !== b.key && a.kind !== "comment" && !rendered)
    details.push(detailOf("code", contrastAll(a.written, b.written), content));
  for (const [subject, before, after] of [
    ["directive", a.directives, b.directives],
    ["comment", a.comment, b.comment],
  ] as const) {
    if (before !== after)
      details.push(detailOf(subject, contrastAll(before || undefined, after || undefined), content));
  }
  return details;
}

/** Statements that follow one another, and that only one side has. */
export function describeStatements(statements: Statement[], side: "before" | "after"): Detail {
  const joined = (part: "text" | "directives" | "comment") =>
    statements
      .map((statement) => statement[part])
      .filter(Boolean)
      .join("\n");
  const subject = joined("text") ? "code" : joined("directives") ? "directive" : "comment";
  const text = joined("text") || joined("directives") || joined("comment") || "#";
  const spots = side === "before" ? contrastAll(text, undefined) : contrastAll(undefined, text);
  return detailOf(subject, spots, { [side]: { code: dedent(statements) } });
}

function similarity(a: Statement, b: Statement): number {
  if (a.kind !== b.kind) return 0;
  if (a.kind !== "code") return likeness(a.written, b.written);
  const [old, now] = [a, b].map(({ text }) => /^[\p{L}\p{N}_.]*/u.exec(text)![0]);
  if (old === now) return 0.3 + 0.7 * likeness(a.text, b.text);
  // A rendering call is no version of a line of code, nor a block's header of a plain statement.
  const alike = a.replaceable === b.replaceable && a.key.endsWith(":") === b.key.endsWith(":");
  return alike ? 0.7 * likeness(a.text, b.text) : 0;
}

function dedent(statements: Statement[]): string {
  const indent = Math.min(...statements.map(({ written }) => /^[ \t]*/.exec(written)![0].length));
  return statements
    .map(({ written }) => written.replace(new RegExp(`^[ \\t]{0,${indent}}`, "gm"), ""))
    .join("\n");
}
