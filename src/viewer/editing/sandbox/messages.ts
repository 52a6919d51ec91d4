/** What the page and a worker say to each other. Once a worker has run code, it may say anything. */
import type { Project } from "../../model/editing/project.js";

export interface Setup {
  project: Project;
  /** By site path. */
  files: Record<string, Uint8Array<ArrayBuffer>>;
  /** The memory of an interpreter that has imported the recorder. Without it, the worker makes one. */
  snapshot?: Uint8Array;
  /** Compile Pyodide and keep it, but start no interpreter. */
  onlyHolds?: true;
}

export interface Task {
  /** JSON, for `tracing/browser/request.py`. */
  request: string;
  /** Decides every random number, so that a run that is repeated with one more answer goes the same way. */
  seed: number;
  /** Run nothing, and reply for a run that was ended from outside. Python fills in `{where}` in the message. */
  salvage?: { journal: Uint8Array; cause: string; message: string };
}

export interface Report {
  kind: "snapshot" | "ready" | "journal" | "media" | "result" | "crash";
  text: string;
  bytes: Uint8Array;
}
