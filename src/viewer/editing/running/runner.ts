/** Runs a lecture's edits, each time in a new interpreter, with the next one kept ready. */
import type { Sources } from "../../model/editing/project.js";
import { readReply, type Reply } from "../../model/editing/reply.js";
import type { Setup, Task } from "../sandbox/messages.js";
import { download } from "./download.js";
import { type Received, Sandbox } from "./sandbox.js";

export interface Attempt {
  sources: Sources;
  /** What the reader has typed for `input()` so far. `null` is the end of input. */
  answers: (string | null)[];
  /** The answers of `@input` are used without asking. */
  takesGiven: boolean;
  seed: number;
}

/** A fraction while files arrive. */
export type Readiness = number | "starting" | "ready" | Error;

/** As the reason for a stop, it says that the steps so far are not wanted. */
export const ABANDONED = "abandoned";

/** Python keeps the time limit itself, except inside one long call of compiled code. */
const GRACE_SECONDS = 2;
/** A short run is on the screen before the next interpreter takes the processor. */
const SPARE_DELAY_MS = 400;

/** It does not depend on the lecture, so it outlasts a runner. */
let kept: { recorder: string; snapshot: Setup["snapshot"] } | undefined;

/** A browser keeps the machine code that it has made of Pyodide only while some worker holds the module. */
let holder: Sandbox | undefined;

export class Runner {
  private setup?: Promise<Setup>;
  private spare?: Promise<Sandbox>;
  private readonly sandboxes = new Set<Sandbox>();
  private closed = false;

  constructor(
    private readonly project: string,
    private readonly siteMedia: string[],
    private readonly onChange: (readiness: Readiness) => void,
  ) {}

  prepare(): Promise<Sandbox> {
    if (!this.spare) {
      const spare = (this.spare = this.start());
      spare.then(
        () => this.onChange("ready"),
        (error: Error) => {
          if (this.spare === spare) this.setup = this.spare = undefined;
          this.onChange(error);
        },
      );
    }
    return this.spare;
  }

  /** Gives nothing if `stop` comes before the run has begun. After that, it gives the steps so far. */
  async run(attempt: Attempt, stop: AbortSignal): Promise<Reply | undefined> {
    const stopped = new Promise<void>((resolve) => stop.addEventListener("abort", () => resolve()));
    await Promise.race([this.prepare(), stopped]);
    if (stop.aborted) return undefined;
    const { project } = await this.setup!;
    const task = { request: JSON.stringify({ project, ...attempt }), seed: attempt.seed };
    const { timeout } = project.limits;
    const received = await this.perform(task, timeout + GRACE_SECONDS, stopped);
    if (stop.reason === ABANDONED) return undefined;
    let { result } = received;
    if (!result) {
      const [cause, message] = causeOf(received, stop.aborted, timeout);
      const salvage = { journal: received.journal, cause, message };
      ({ result } = await this.perform({ ...task, salvage }, 60));
      if (!result) throw new Error(`${cause}: ${message}. Its steps could not be kept.`);
    }
    for (const path of this.siteMedia) received.media.delete(path);
    try {
      return readReply(result.summary, result.trace, received.media);
    } catch (cause) {
      throw new Error("The run gave a damaged trace, so it is not shown.", { cause });
    }
  }

  close(): void {
    this.closed = true;
    this.sandboxes.forEach((sandbox) => sandbox.close());
  }

  private async start(): Promise<Sandbox> {
    if (!this.setup) this.onChange(0);
    const setup = await (this.setup ??= download(this.project, this.onChange));
    this.onChange("starting");
    await (holder ??= new Sandbox({ ...setup, onlyHolds: true })).ready.catch((error: unknown) => {
      holder = undefined;
      throw error;
    });
    if (this.closed) throw new Error("The lecture was closed.");
    const { recorder } = setup.project;
    if (kept?.recorder === recorder) setup.snapshot = kept.snapshot;
    const sandbox = new Sandbox(setup);
    this.sandboxes.add(sandbox);
    await sandbox.ready;
    kept = { recorder, snapshot: setup.snapshot };
    return sandbox;
  }

  private async perform(task: Task, seconds: number, stopped?: Promise<void>): Promise<Received> {
    const sandbox = await this.prepare();
    this.spare = undefined;
    this.onChange("starting");
    const limit = setTimeout(() => sandbox.close(), seconds * 1000);
    setTimeout(() => void this.prepare(), SPARE_DELAY_MS);
    const received = sandbox.perform(task);
    void stopped?.then(() => sandbox.close());
    return received.finally(() => {
      clearTimeout(limit);
      this.sandboxes.delete(sandbox);
    });
  }
}

function causeOf({ crash }: Received, stopped: boolean, timeout: number): [cause: string, message: string] {
  if (crash === undefined && stopped) return ["Stopped", "you stopped the run {where}"];
  if (crash === undefined)
    return ["Timeout", `still running after ${timeout} s, {where}. Check that its loop ends`];
  if (/call stack|too much recursion/i.test(crash))
    return ["RecursionError", "the calls went deeper than a browser allows. Check that the recursion ends"];
  return ["Crash", `Python ended {where} (${crash.trim().split("\n").at(-1)!.slice(0, 200)})`];
}
