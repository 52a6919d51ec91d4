/** The editing of one lecture: the reader's draft, its runs, and which run the viewer shows. */
import type { LectureEntry } from "../../trace/format.js";
import { fileAt } from "../../trace/locations.js";
import { unpackEdits } from "../model/editing/link.js";
import { changesIn, type Sources, sourcesOf } from "../model/editing/project.js";
import type { Problem, Reply } from "../model/editing/reply.js";
import { type Lecture, prepareLecture } from "../model/lecture.js";
import { followLine, placeAfter } from "../model/stepping/relocate.js";
import { getState, goTo, type Open, positionOf, showRun, subscribe } from "../state/store.js";
import { areSaved, type Draft, fingerprint, isEmpty, isOwn, loadDrafts, saveDrafts } from "./drafts.js";
import { confine } from "./requests.js";
import { ABANDONED, type Attempt, type Readiness, Runner } from "./running/runner.js";
import { isAtStart, type Position } from "../model/stepping/navigation.js";

export interface Status {
  draft: Draft;
  /** The reader's other drafts of this lecture, the one that was open last first. */
  others: Draft[];
  /** How often another draft has taken the editor. */
  switches: number;
  /** False if the browser does not keep the drafts. */
  isSaved: boolean;
  readiness: Readiness;
  activity?: "running" | "stopping";
  /** The run waits for an answer to `input()`. */
  question?: { prompt: string; suggestion: string; attempt: Attempt };
  /** The latest run that had steps. */
  run?: Lecture;
  /** The code that was last run. `seconds` is there if the run came to its end. */
  tried?: { sources: Sources; seconds?: number };
  problems: Problem[];
  /** Why something could not be done. */
  fault?: string;
}

export interface Place {
  file: string;
  line: number;
}

let current: Session | undefined;

subscribe(() => {
  const { open } = getState();
  if (!current || (open && current.isFor(open.entry))) return;
  current.close();
  current = undefined;
});

export function sessionFor({ entry, lecture, original = lecture }: Open): Session {
  return (current ??= new Session(entry, original));
}

export class Session {
  readonly original: Sources;
  /** The `base` of a draft that began with this text of the lecture. */
  readonly base: number;
  /** The lecture's first line. */
  readonly top: Place;
  status: Status;
  private readonly runner: Runner;
  private readonly listeners = new Set<() => void>();
  private stopper = new AbortController();
  private takesGiven = false;
  /** Where the reader was before a run led to its last step. It holds for as long as they stay there. */
  private left?: { lecture: Lecture } & Position;
  /** What gave `status.run`. */
  private latest?: Attempt;

  constructor(
    private readonly entry: LectureEntry,
    readonly lecture: Lecture,
  ) {
    this.original = sourcesOf(lecture.trace);
    this.top = { file: lecture.trace.path, line: 1 };
    this.base = fingerprint(this.original);
    const [draft = this.newDraft({}), ...others] = loadDrafts(entry.id);
    this.status = {
      draft,
      others: others.filter(isOwn),
      switches: 0,
      isSaved: areSaved(entry.id),
      readiness: 0,
      problems: [],
    };
    this.runner = new Runner(entry.editing!.project, entry.media, (readiness) => this.update({ readiness }));
    void this.runner.prepare();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  isFor({ id, trace, editing }: LectureEntry): boolean {
    return (
      id === this.entry.id && trace === this.entry.trace && editing?.project === this.entry.editing!.project
    );
  }

  close(): void {
    this.abandonRun();
    this.runner.close();
  }

  /** The lecture's files with the reader's changes. */
  get sources(): Sources {
    return { ...this.original, ...this.status.draft.changes };
  }

  textOf(file: string): string {
    return this.status.draft.changes[file] ?? this.original[file]!;
  }

  /** Where the viewer's current line is in the draft. */
  currentPlace(): Place {
    const { lecture, step } = shownNow();
    const line = getState().address.line ?? lecture.replay.line(step);
    const { path, first } = fileAt(lecture.trace, line);
    if (!Object.hasOwn(this.original, path)) return { ...this.top };
    const [shown, typed] = [sourcesOf(lecture.trace)[path]!, this.textOf(path)];
    return { file: path, line: followLine(shown.split("\n"), line - first + 1, typed.split("\n")) };
  }

  type(file: string, text: string): void {
    const { draft } = this.status;
    const changes = { ...draft.changes, [file]: text };
    if (text === this.original[file]) delete changes[file];
    const base = isEmpty(draft.changes) ? this.base : draft.base;
    this.keep({ changes, fromLink: false, base, time: Date.now() }, { dropped: draft });
  }

  /** Shows a link's code, and runs nothing. Gives the place of its first change. */
  async openLink(word: string): Promise<Place | undefined> {
    let edits: unknown;
    try {
      edits = await unpackEdits(word);
    } catch {
      return void this.update({ fault: "This link's code is cut off or damaged. Ask for the link again." });
    }
    const changes = changesIn(edits, this.original);
    const [file, text] = Object.entries(changes)[0] ?? [];
    if (!file) return void this.update({ fault: "This link changes nothing in this lecture." });
    if (JSON.stringify(changes) !== JSON.stringify(this.status.draft.changes))
      this.switchTo(this.newDraft(changes, true));
    const before = this.original[file]!.split("\n");
    return { file, line: text!.split("\n").findIndex((line, at) => line !== before[at]) + 1 };
  }

  reset(): void {
    this.switchTo(this.newDraft({}));
  }

  /** The draft takes the editor, and the one that was there is put aside. */
  switchTo(draft: Draft): void {
    this.abandonRun();
    this.keep(draft, { aside: this.status.draft });
    this.update({
      switches: this.status.switches + 1,
      activity: undefined,
      question: undefined,
      run: undefined,
      tried: undefined,
      problems: [],
      fault: undefined,
    });
    if (shownNow().lecture !== this.lecture) this.show(this.lecture);
    this.takesGiven &&= !isEmpty(draft.changes);
  }

  discard(other: Draft): void {
    this.keep(this.status.draft, { dropped: other });
  }

  /** True once an edited run is on show, with nothing left to mend or to answer. */
  run(): Promise<boolean> {
    return this.attempt({ sources: this.sources, answers: [], takesGiven: this.takesGiven, seed: newSeed() });
  }

  /** Answers the run that is on show. That is never the draft's code, unless the reader has run it. */
  runOn(text: string): Promise<boolean> {
    const { seed = newSeed() } = this.lecture.trace;
    const attempt =
      shownNow().lecture === this.lecture
        ? { sources: this.original, answers: typedIn(this.lecture), takesGiven: false, seed }
        : this.latest!;
    return this.attempt({ ...attempt, answers: [...attempt.answers, text] }, true);
  }

  /** The reader's run is the lecture's own code, with further answers. */
  get onlyAnswered(): boolean {
    return this.latest?.sources === this.original;
  }

  /** Without a text, the lecture's own answers are used from now on. `null` ends the input. */
  answer(text?: string | null): Promise<boolean> {
    const { attempt } = this.status.question!;
    this.takesGiven ||= text === undefined;
    const answers = text === undefined ? attempt.answers : [...attempt.answers, text];
    return this.attempt({ ...attempt, answers, takesGiven: this.takesGiven }, true);
  }

  stop(): void {
    this.stopper.abort();
    this.update({ activity: this.status.activity && "stopping", question: undefined });
  }

  /** Shows the teacher's run or the reader's, near the place that is on show. */
  show(lecture: Lecture): void {
    const now = shownNow();
    const from =
      (now.step === now.lecture.replay.length - 1 && now.lecture !== this.lecture && this.left) || now;
    this.left = undefined;
    showRun(lecture, placeAfter(from.lecture, from, lecture));
  }

  /** False if the two runs do not differ. */
  async goToFirstDifference(): Promise<boolean> {
    const { firstDifferingStep } = await import("../../trace/diff/differences.js");
    const step = firstDifferingStep(this.lecture.trace, shownNow().lecture.trace);
    if (step !== undefined) goTo({ step });
    return step !== undefined;
  }

  private async attempt(attempt: Attempt, isAnswer = false): Promise<boolean> {
    if (this.status.activity) return false;
    const stopper = (this.stopper = new AbortController());
    this.update({ activity: "running", question: undefined, fault: undefined });
    try {
      const start = performance.now();
      const reply = await this.runner.run(attempt, stopper.signal);
      if (stopper !== this.stopper || !reply) return false;
      const ended = this.accept(reply, attempt, isAnswer);
      const seconds = ended ? (performance.now() - start) / 1000 : undefined;
      this.update({ tried: { sources: attempt.sources, seconds } });
      return ended;
    } catch (error) {
      if (stopper === this.stopper && error !== this.status.readiness)
        this.update({ fault: (error as Error).message });
      return false;
    } finally {
      if (stopper === this.stopper) this.update({ activity: undefined });
    }
  }

  private accept({ trace, problems, question }: Reply, attempt: Attempt, isAnswer: boolean): boolean {
    const waits = question === null ? undefined : true;
    const lecture = prepareLecture(confine({ ...trace, waits }, this.lecture.trace, this.entry));
    const last = lecture.replay.length - 1;
    const prompt = lecture.printout.lastLine();
    this.update({
      problems,
      question: question === null ? undefined : { prompt, suggestion: question, attempt },
    });
    // After a syntax error, the reader keeps the run and the place that they had.
    if (last < 0) {
      if (!trace.error && question === null) this.update({ fault: "The run has no steps to show." });
      return false;
    }
    this.latest = attempt;
    this.update({ run: lecture });
    if (trace.error || question !== null || isAnswer) {
      this.left ??= shownNow();
      showRun(lecture, { step: last });
    } else this.show(lecture);
    // A reader who has just pressed Run must not be told that nothing has run.
    if (isAtStart(lecture, shownNow())) goTo({ step: 0 });
    return !trace.error && question === null;
  }

  private newDraft(changes: Sources, fromLink = false): Draft {
    return { changes, fromLink, base: this.base };
  }

  private abandonRun(): void {
    this.stopper.abort(ABANDONED);
    this.stopper = new AbortController();
  }

  private keep(draft: Draft, change: { aside?: Draft; dropped?: Draft }): void {
    const others = saveDrafts(this.entry.id, draft, change);
    this.update({ draft, others, isSaved: areSaved(this.entry.id) });
  }

  private update(change: Partial<Status>): void {
    this.status = { ...this.status, ...change };
    this.listeners.forEach((listener) => listener());
  }
}

/** The answers that a run was given, as it echoed them. */
function typedIn({ printout }: Lecture): string[] {
  return printout.prints.flatMap(({ rendering: { typed, text } }) =>
    typed ? text.replace(/\n$/, "").split("\n") : [],
  );
}

function newSeed(): number {
  return crypto.getRandomValues(new Int32Array(1))[0]!;
}

function shownNow(): { lecture: Lecture } & Position {
  const { open, address } = getState();
  return { lecture: open!.lecture, ...positionOf(address) };
}
