/** What the diagram shows at a step: the objects, how they were before, and the names that point at them. */
import { DEFAULT_PREFIX } from "../../../trace/format.js";
import type { Ref } from "../../../trace/stored-values.js";
import type { Frame, Replay, Variable } from "../../../trace/replay.js";
import type { Value } from "../../../trace/values/store.js";
import type { ChangeMark } from "../../../trace/values/change.js";
import { subscripts } from "../panel/cursors.js";
import { refAt, stepBefore } from "../panel/history.js";
import { isContainer } from "../../../trace/values/kinds.js";
import type { Digits } from "../../../trace/values/numbers.js";
import { bareName } from "../panel/shown-variables.js";
import { snapshotAt } from "../panel/snapshots.js";
import type { Choices } from "../panel/views.js";
import { boxId, buildGraph, type Graph, vertexId } from "./graph.js";

/** A variable, pointing at its box. */
export interface NameLabel {
  name: string;
  box: string;
  mark?: ChangeMark;
  /** The function that it belongs to, if that is a caller. */
  caller?: string;
}

export interface Scene {
  graph: Graph;
  before: Graph;
  nameLabels: NameLabel[];
  /** The boxes that waiting calls of the same function hold: the way that a recursion has come. */
  trail: string[];
  /** The same structure when the outermost call of this function began. */
  earlier(): Graph;
  /** And some steps from now, up to `remaining`. */
  later(steps: number): Graph;
  remaining: number;
}

/** Of a deep stack, only this many frames at each end are searched for objects. */
const FRAMES_AT_EACH_END = 8;
const KEPT_GRAPHS = 8;

/** Hands out the same `Graph` for as long as nothing in it changes. */
export class SceneReader {
  private readonly graphs = new Map<string, Graph>();

  constructor(
    private readonly replay: Replay,
    private readonly choices: Choices,
    private readonly digits?: Digits,
  ) {}

  /** `stack` ends with the frame whose variables are shown. */
  at(step: number, stack: readonly Frame[]): Scene {
    const { replay } = this;
    const frame = stack.at(-1)!;
    const frames = bothEnds(stack);
    const roots = this.roots(step, frames);
    const graph = this.graph(step, roots);
    const previous = stepBefore(replay, frame.scope, step);
    const graphAt = (other: number): Graph =>
      this.graph(other, this.roots(other, bothEnds(replay.stack(other))));
    const entry = stack.find((other) => other.function === frame.function)!;

    const before = graphAt(previous >= 0 ? previous : Math.max(0, step - 1));
    return {
      graph,
      // Where a whole structure has just come into view, the mark on its name says so.
      before: before.boxes.size ? before : graph,
      ...this.pointers(step, previous, frames, graph),
      earlier: () => graphAt(replay.stepsOf(entry.scope)[0] ?? step),
      later: (steps) => this.graph(step + steps, [...this.roots(step + steps, frames.slice(0, 1)), ...roots]),
      remaining: replay.length - 1 - step,
    };
  }

  private roots(step: number, frames: readonly Frame[]): Ref[] {
    return frames.flatMap(({ scope }) =>
      this.held(step, scope)
        .filter((one) => isContainer(one.value) && this.choices.viewOf(one) === "diagram")
        .map(({ ref }) => ref),
    );
  }

  /** A frame's variables, and what it is returning: `return Node(key)` makes a node that has no name. */
  private held(step: number, scope: number): Variable[] {
    const { replay } = this;
    const variables = replay.variables(step, scope).filter(({ name }) => !name.startsWith(DEFAULT_PREFIX));
    const exit = scope === replay.scopeOf(replay.call(step)) ? replay.exit(step) : undefined;
    if (!exit || !isContainer(exit.value)) return variables;
    return [...variables, { name: `${exit.kind} value`, ref: exit.ref, value: exit.value }];
  }

  private graph(step: number, refs: Ref[]): Graph {
    const covered = new Set<Ref>();
    const roots: [string, Value][] = [];
    let key = "";
    for (const ref of refs) {
      if (covered.has(ref)) continue;
      const { value, objects, since } = snapshotAt(this.replay, ref, step);
      for (const object of [ref, ...objects]) covered.add(object);
      roots.push([boxId(value, `@${ref}`), value]);
      key += `${ref}:${since} `;
    }
    const graph = this.graphs.get(key) ?? buildGraph(roots, this.digits);
    this.graphs.delete(key);
    this.graphs.set(key, graph);
    if (this.graphs.size > KEPT_GRAPHS) this.graphs.delete(this.graphs.keys().next().value!);
    return graph;
  }

  private pointers(step: number, previous: number, frames: readonly Frame[], graph: Graph) {
    const { replay } = this;
    const frame = frames.at(-1)!;
    const boxOf = ({ ref, value }: Variable): string => boxId(value, `@${ref}`);
    const nameLabels = new Map<string, NameLabel>();
    const trail: string[] = [];
    for (const variable of this.held(step, frame.scope)) {
      const { name, ref } = variable;
      const box = graph.boxes.has(boxOf(variable)) ? boxOf(variable) : this.vertexOf(variable, frame, graph);
      const old = refAt(replay, { scope: frame.scope, name }, previous);
      if (box)
        nameLabels.set(name, {
          name: bareName(name),
          box,
          mark: old < 0 ? "new" : old === ref ? undefined : "changed",
        });
    }
    for (const { scope, function: owner } of frames.slice(0, -1)) {
      for (const variable of replay.variables(step, scope)) {
        const [{ name }, box] = [variable, boxOf(variable)];
        if (!graph.boxes.has(box)) continue;
        if (owner === frame.function) trail.push(box);
        else if (scope === frames[0]!.scope && !nameLabels.has(name) && !name.includes(" "))
          nameLabels.set(name, { name, box, caller: owner.name });
      }
    }
    return { nameLabels: [...nameLabels.values()], trail };
  }

  /** Any number may happen to equal a vertex, so it counts only if the function uses it as a key. */
  private vertexOf({ name, value }: Variable, frame: Frame, graph: Graph): string | undefined {
    if (isContainer(value) || !graph.boxes.has(vertexId(value))) return undefined;
    const usedAsKey = (): boolean =>
      [...subscripts(this.replay.trace.source, frame.function).values()].some(
        ({ first, second }) => first.has(name) || second.has(name),
      );
    return value.kind === "str" || usedAsKey() ? vertexId(value) : undefined;
  }
}

function bothEnds(stack: readonly Frame[]): readonly Frame[] {
  if (stack.length <= 2 * FRAMES_AT_EACH_END) return stack;
  return [...stack.slice(0, FRAMES_AT_EACH_END), ...stack.slice(-FRAMES_AT_EACH_END)];
}
