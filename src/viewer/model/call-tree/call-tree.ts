/** Every call of a run, under the call that made it. A generator is one call, however often it resumes. */
import type { LectureFunction } from "../../../trace/format.js";
import type { Exit, Replay, Variable } from "../../../trace/replay.js";
import { hasParts, isInstance, missingFrom } from "../../../trace/values/kinds.js";
import { pieces } from "../../../trace/values/text.js";
import { argumentsOf, exitOf } from "../panel/calls.js";
import { snapshotAt } from "../panel/snapshots.js";

export interface CallNode {
  /** Its scope. A group's is negative. */
  id: number;
  /** Unset for a group: many calls in a row, which fold as one. */
  function?: LectureFunction;
  parent?: CallNode;
  children: CallNode[];
  /** Its stays on the stack. */
  stays: number[];
  first: number;
  last: number;
  /** How many calls lie beneath it in the end. */
  size: number;
  /** Its function is called again beneath it. */
  recursive: boolean;
}

export interface Repeat {
  /** Which call this is of its function with these arguments, from 1. */
  nth: number;
  /** The outermost recursive call that it lies in, if any. */
  recursion?: CallNode;
  /** How many calls that recursion, or else the run, had made with this one, and how many of them were repeats. */
  calls: number;
  repeated: number;
}

export interface Outcome {
  /** The latest last. */
  yields: Exit[];
  moreYields: boolean;
  end?: Exit;
  /** It ended where steps are left out, so how is not known. */
  endsInGap?: boolean;
  /** The step of the latest of those. */
  step: number;
}

const GROUP_SIZE = 50;
/** Functions that call each other in a longer circle than this are not seen as a recursion. */
const MAX_CYCLE = 4;
const MAX_YIELDS = 4;
const KEY_ROOM = 200;

export class CallTree {
  readonly roots: CallNode[];
  /** In the order in which they began. */
  readonly calls: CallNode[] = [];
  private readonly byScope = new Map<number, CallNode>();
  private readonly seen = new Map<string, number>();
  private readonly repeats = new Map<CallNode, Repeat>();
  private readonly totals = new Map<CallNode | undefined, { calls: number; repeated: number }>();
  private groups = 0;

  constructor(readonly replay: Replay) {
    const roots: CallNode[] = [];
    replay.trace.calls.forEach(([, caller], call) => {
      const [first, last] = replay.spanOf(call);
      if (last < 0) return;
      const resumed = this.byScope.get(replay.scopeOf(call));
      if (resumed) return void (resumed.stays.push(call), (resumed.last = last));
      const parent = caller < 0 ? undefined : this.byScope.get(replay.scopeOf(caller));
      const definition = replay.functionOf(call);
      const node = {
        id: call,
        function: definition,
        parent,
        children: [],
        stays: [call],
        first,
        last,
        size: 0,
        recursive: false,
      };
      (parent?.children ?? roots).push(node);
      this.byScope.set(call, node);
      this.calls.push(node);
      for (let above = parent, up = 0; above && up < MAX_CYCLE; above = above.parent, up++)
        above.recursive ||= above.function === definition;
    });
    for (const node of this.calls.toReversed()) {
      node.children = this.grouped(node.children);
      if (!node.parent) continue;
      node.parent.size += node.size + 1;
      node.parent.last = Math.max(node.parent.last, node.last);
    }
    this.roots = this.grouped(roots);
  }

  nodeOf(scope: number): CallNode {
    return this.byScope.get(scope)!;
  }

  /** What a call has given back by a step. */
  outcome({ stays }: CallNode, step: number): Outcome {
    const outcome: Outcome = { yields: [], moreYields: false, step: -1 };
    for (let at = stays.length - 1; at >= 0 && !outcome.moreYields; at--) {
      const last = this.replay.spanOf(stays[at]!)[1];
      const exit = last <= step ? exitOf(this.replay, stays[at]!) : undefined;
      if (at === stays.length - 1) outcome.endsInGap = last < step && this.replay.endsInGap(stays[at]!);
      if (!exit) continue;
      outcome.step = Math.max(outcome.step, last);
      if (exit.kind !== "yield") outcome.end ??= exit;
      // A generator may have yielded in a gap too, so what it yielded on both sides is not one row.
      else if (
        outcome.yields.length < MAX_YIELDS &&
        !(outcome.yields.length && this.hasGap(last, outcome.step))
      )
        outcome.yields.unshift(exit);
      else outcome.moreYields = true;
    }
    return outcome;
  }

  /** Whether steps are left out between two steps, so that calls may be missing there. */
  hasGap(from: number, to: number): boolean {
    return this.replay.trace.gaps?.some(({ step }) => from < step && step <= to) ?? false;
  }

  repeat(node: CallNode): Repeat {
    while (!this.repeats.has(node)) {
      const next = this.calls[this.repeats.size]!;
      const given = argumentsOf(this.replay, next.id).map((one) => this.keyOf(one, next.first));
      const key = `${next.function!.line} ${given.join("\n")}`;
      const nth = given.length ? (this.seen.get(key) ?? 0) + 1 : 1;
      this.seen.set(key, nth);
      const recursion = this.repeats.get(next.parent!)?.recursion ?? (next.recursive ? next : undefined);
      for (const whole of new Set([undefined, recursion])) {
        const { calls = 0, repeated = 0 } = this.totals.get(whole) ?? {};
        this.totals.set(whole, { calls: calls + 1, repeated: repeated + Number(nth > 1) });
      }
      this.repeats.set(next, { nth, recursion, ...this.totals.get(recursion)! });
    }
    return this.repeats.get(node)!;
  }

  /** Plain containers count by their content. Any other object must be the same one, and unchanged. */
  private keyOf({ ref, value }: Variable, step: number): string {
    if (!hasParts(value)) return value.identity === undefined ? `${ref}` : `${ref} ${value.text}`;
    const snapshot = snapshotAt(this.replay, ref, step);
    if (!snapshot.objects.length) return `${ref}`;
    const { items } = snapshot.value;
    const plain = [value, ...items].every(
      (one) => !isInstance(one) && !one.details.shape && !missingFrom(one),
    );
    const line = plain && items.length <= 32 ? pieces(snapshot.value, KEY_ROOM) : undefined;
    const text = line?.map((piece) => piece.text).join("");
    return text && !/[…<]/.test(text) ? text : `${ref} since ${snapshot.since}`;
  }

  private grouped(nodes: CallNode[]): CallNode[] {
    if (nodes.length <= 2 * GROUP_SIZE) return nodes;
    const groups = Array.from({ length: Math.ceil(nodes.length / GROUP_SIZE) }, (_, at): CallNode => {
      const children = nodes.slice(at * GROUP_SIZE, (at + 1) * GROUP_SIZE);
      const size = children.reduce((sum, child) => sum + child.size + Number(child.id >= 0), 0);
      const [first, last] = [children[0]!.first, Math.max(...children.map((child) => child.last))];
      return { id: -++this.groups, children, stays: [], first, last, size, recursive: false };
    });
    return this.grouped(groups);
  }
}
