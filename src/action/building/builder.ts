/** Calls the Python builder, which alone finds lectures, decides what is stale and writes sites. */
import path from "node:path";
import { fileURLToPath } from "node:url";
import type { Failure } from "../../trace/format.js";
import type { Python } from "../python/interpreter.js";
import { type Result, runProgram } from "../runner/program.js";

export interface Warning {
  file: string;
  line: number;
  /** In a notebook. `line` then counts from the start of that cell. */
  cell?: number;
  message: string;
}

export interface BuiltLecture {
  id: string;
  title: string;
  steps: number;
  /** `stale` only in a dry run. */
  status: "traced" | "reused" | "failed" | "stale";
  warnings?: Warning[];
  error?: Failure;
}

/** What to do about the failures. */
export interface Remedies {
  causes: { cause: string; remedy: string; lectures: string[] }[];
  /** TOML for the end of `lectrace.toml`. Empty if it would help no file. */
  settings: string;
  effect: string;
}

/** What `build --json` and `merge --json` print. */
export interface Built {
  title: string;
  output: string;
  digest: string;
  lectures: BuiltLecture[];
  remedies?: Remedies;
  /** Only in a dry run: whether any of the lectures is a notebook. */
  notebooks?: boolean;
  /** Only in a dry run: what stands for the installed packages in the cache. */
  environment?: string;
  warnings?: Warning[];
}

export class NoLectures extends Error {}

/** The bundle lies in `dist/`, beside `python/`. */
const PACKAGE_FOLDER = path.resolve(fileURLToPath(import.meta.url), "..", "..", "python");

export async function callBuilder(
  python: Python,
  cwd: string,
  words: string[],
  show = true,
): Promise<Result> {
  const result = await runProgram(python.executable, ["-P", "-m", "lectrace", ...words], {
    cwd,
    env: {
      ...python.env,
      PYTHONPATH: [PACKAGE_FOLDER, process.env.PYTHONPATH, python.env.PYTHONPATH]
        .filter(Boolean)
        .join(path.delimiter),
      PYTHONIOENCODING: "utf-8",
    },
    // So that a lecture that starts `python`, or a package's script, gets its own environment's.
    firstOnPath: path.dirname(python.executable),
    show,
  });
  // Status 1 with a result means that lectures failed, which the result tells.
  if (result.status === 0 || (result.status === 1 && result.stdout.startsWith("{"))) return result;
  // Its own messages say what is wrong and what to do.
  const [, message] = /^error: ([^]*)/m.exec(result.stderr) ?? [];
  if (message && result.status !== null)
    throw new (/^no lectures/.test(message) ? NoLectures : Error)(message);
  const ending =
    result.status === null ? "was killed, perhaps for lack of memory" : `ended with status ${result.status}`;
  throw new Error(`lectrace ${words[0]} ${ending}.\n${result.stderr}`.trim());
}

export async function askBuilder(python: Python, cwd: string, words: string[], show = true): Promise<Built> {
  return JSON.parse((await callBuilder(python, cwd, [...words, "--json"], show)).stdout) as Built;
}
