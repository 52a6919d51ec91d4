/** The state of a run at any step, found by look-up rather than by replaying from the start. */
import { lastAtOrBefore } from "./bisect.js";
import { EXIT_KINDS, type Gap, type LectureFunction, type TraceFile } from "./format.js";
import type { Ref } from "./stored-values.js";
import type { Rendering } from "./renderings.js";
import { type Value, ValueStore } from "./values/store.js";

export interface Frame {
  /** One stay on the stack. A generator has a new one each time it resumes. */
  call: number;
  /** Whose variables these are: the same for all of a generator's calls. */
  scope: number;
  function: LectureFunction;
  line: number;
}

export interface Variable {
  name: string;
  ref: Ref;
  value: Value;
}

export interface Exit {
  kind: (typeof EXIT_KINDS)[number];
  ref: Ref;
  value: Value;
}

export interface Output {
  step: number;
  line: number;
  rendering: Rendering;
}

/** The steps at which a name was bound anew, and to what; -1 where it left the panel. */
export interface Bindings {
  steps: number[];
  refs: Ref[];
}

export class Replay {
  readonly length: number;
  readonly values: ValueStore;
  /** Everything rendered or printed, in order. */
  readonly outputs: Output[];
  private readonly outputSteps: number[];
  private readonly exitSteps: number[];
  private readonly gaps: Map<number, Gap>;
  private readonly depths: Uint32Array;
  private readonly stepsByScope: number[][];
  private readonly rebindsByScope = new Map<number, TraceFile["rebinds"]>();
  private readonly bindingsByScope = new Map<number, Map<string, Bindings>>();
  private spans?: { first: Int32Array; last: Int32Array };

  constructor(readonly trace: TraceFile) {
    this.length = trace.steps.length;
    this.values = new ValueStore(trace);
    this.outputs = trace.outputs.map(([step, line, index]) => ({
      step,
      line,
      rendering: trace.renderings[index]!,
    }));
    this.outputSteps = trace.outputs.map(([step]) => step);
    this.exitSteps = trace.exits.map(([step]) => step);
    this.gaps = new Map(trace.gaps?.map((gap) => [gap.step, gap]));
    this.depths = new Uint32Array(trace.calls.length);
    trace.calls.forEach(
      ([, parent], call) => (this.depths[call] = parent < 0 ? 0 : this.depths[parent]! + 1),
    );
    this.stepsByScope = trace.calls.map(() => []);
    trace.steps.forEach(([, call], step) => this.stepsByScope[this.scopeOf(call)]!.push(step));
    for (const rebind of trace.rebinds) {
      const [, call] = rebind;
      const scope = this.scopeOf(call);
      const rebinds = this.rebindsByScope.get(scope) ?? [];
      rebinds.push(rebind);
      this.rebindsByScope.set(scope, rebinds);
    }
  }

  line(step: number): number {
    return this.trace.steps[step]![0];
  }

  call(step: number): number {
    return this.trace.steps[step]![1];
  }

  /** 0 in `main`. */
  depth(step: number): number {
    return this.depths[this.call(step)]!;
  }

  function(step: number): LectureFunction {
    return this.functionOf(this.call(step));
  }

  functionOf(call: number): LectureFunction {
    return this.trace.functions[this.trace.calls[call]![0]]!;
  }

  /** The call that made this one, or -1. */
  callerOf(call: number): number {
    return this.trace.calls[call]![1];
  }

  scopeOf(call: number): number {
    return this.trace.calls[call]![2] ?? call;
  }

  /** The steps that ran in a scope itself, ascending. */
  stepsOf(scope: number): readonly number[] {
    return this.stepsByScope[scope]!;
  }

  /** The first and last step of one stay on the stack, with those of the calls that it made. */
  spanOf(call: number): [first: number, last: number] {
    const { first, last } = (this.spans ??= this.gatherSpans());
    return [first[call]!, last[call]!];
  }

  /** Outermost first. */
  stack(step: number): Frame[] {
    const frames: Frame[] = [];
    for (let call = this.call(step); call >= 0; call = this.callerOf(call)) {
      const scope = this.scopeOf(call);
      const steps = this.stepsOf(scope);
      const latest = steps[lastAtOrBefore(steps, step)];
      const definition = this.functionOf(call);
      frames.push({
        call,
        scope,
        function: definition,
        line: latest === undefined ? definition.line : this.line(latest),
      });
    }
    return frames.reverse();
  }

  /** What the panel shows for a scope on the stack (the innermost by default), in order of first appearance. */
  variables(step: number, scope = this.scopeOf(this.call(step))): Variable[] {
    const variables: Variable[] = [];
    for (const [name, { steps, refs }] of this.bindings(scope)) {
      const ref = this.values.resolve(refs[lastAtOrBefore(steps, step)] ?? -1, step);
      if (ref >= 0) variables.push({ name, ref, value: this.values.at(ref, step) });
    }
    return variables;
  }

  bindings(scope: number): ReadonlyMap<string, Bindings> {
    let bindings = this.bindingsByScope.get(scope);
    if (!bindings) this.bindingsByScope.set(scope, (bindings = this.gatherBindings(scope)));
    return bindings;
  }

  /** What the step returned, yielded or raised. */
  exit(step: number): Exit | undefined {
    const [at, kind = 0, ref = -1] = this.trace.exits[lastAtOrBefore(this.exitSteps, step)] ?? [];
    return at === step ? { kind: EXIT_KINDS[kind]!, ref, value: this.values.at(ref, step) } : undefined;
  }

  /** What was left out between this step and the one before. */
  gapBefore(step: number): Gap | undefined {
    return this.gaps.get(step);
  }

  /** The call was under way when a gap began, so the trace does not have its end. */
  endsInGap(call: number): boolean {
    if (this.gaps.size === 0) return false;
    const last = this.spanOf(call)[1];
    return this.gaps.has(last + 1) && !(this.call(last) === call && this.exit(last));
  }

  /** Whether a step is the same statement as an earlier step of its call, back from the calls that it made. */
  continues(step: number, earlier: number): boolean {
    const called = earlier < step - 1 || this.gapBefore(step)?.kind === "calls";
    return earlier >= 0 && called && this.line(earlier) === this.line(step);
  }

  outputsAt(step: number): Output[] {
    return this.outputs.slice(
      lastAtOrBefore(this.outputSteps, step - 1) + 1,
      lastAtOrBefore(this.outputSteps, step) + 1,
    );
  }

  private gatherSpans(): { first: Int32Array; last: Int32Array } {
    const { calls, steps } = this.trace;
    const first = new Int32Array(calls.length).fill(this.length);
    const last = new Int32Array(calls.length).fill(-1);
    const cover = (call: number, from: number, to: number): void => {
      first[call] = Math.min(first[call]!, from);
      last[call] = Math.max(last[call]!, to);
    };
    steps.forEach(([, call], step) => cover(call, step, step));
    // A call is numbered after its caller.
    for (let call = calls.length - 1; call >= 0; call--)
      if (this.callerOf(call) >= 0) cover(this.callerOf(call), first[call]!, last[call]!);
    return { first, last };
  }

  private gatherBindings(scope: number): Map<string, Bindings> {
    const bindings = new Map<string, Bindings>();
    const bind = (step: number, nameIndex: number, ref: Ref): void => {
      const name = this.trace.names[nameIndex]!;
      let history = bindings.get(name);
      if (!history) bindings.set(name, (history = { steps: [], refs: [] }));
      history.steps.push(step);
      history.refs.push(ref);
    };
    const rebinds = this.rebindsByScope.get(scope) ?? [];
    let next = 0;
    const rebindBefore = (limit: number): void => {
      for (; next < rebinds.length; next++) {
        const [step, , name, ref] = rebinds[next]!;
        if (step >= limit) break;
        bind(step, name, ref);
      }
    };
    for (const step of this.stepsOf(scope)) {
      rebindBefore(step);
      const row = this.trace.steps[step]!;
      for (let index = 2; index < row.length; index += 2) bind(step, row[index]!, row[index + 1]!);
    }
    rebindBefore(Infinity);
    return bindings;
  }
}
