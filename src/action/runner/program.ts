/** Starts other programs, without the runner's secrets and without letting their output command the runner. */
import { spawn } from "node:child_process";
import path from "node:path";
import { pauseCommands } from "./log.js";

/** Inputs, tokens, and the files through which a step instructs later steps. */
const PRIVATE =
  /^(INPUT_.*|STATE_.*|ACTIONS_.*|GH_TOKEN|GITHUB_(TOKEN|ENV|OUTPUT|PATH|STATE|STEP_SUMMARY))$/i;

/** Enough for the traceback or resolver message that explains a failure. */
const KEPT_ERROR_TEXT = 8000;

export interface Options {
  cwd?: string;
  /** Undefined removes a variable. */
  env?: NodeJS.ProcessEnv;
  /** A folder to put first on `PATH`, unless it is there already. */
  firstOnPath?: string;
  /** Whether standard error goes to the log as it comes. */
  show?: boolean;
}

export interface Result {
  /** Null if a signal ended the program. */
  status: number | null;
  stdout: string;
  /** Its end only. */
  stderr: string;
}

export async function runProgram(program: string, words: string[], options: Options = {}): Promise<Result> {
  let resume: (() => void) | undefined;
  let stdout = "";
  let stderr = "";
  try {
    const child = spawn(program, words, {
      cwd: options.cwd,
      env: environment(options),
      stdio: ["ignore", "pipe", "pipe"],
    });
    child.stdout.setEncoding("utf8").on("data", (text: string) => (stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      stderr = (stderr + text).slice(-KEPT_ERROR_TEXT);
      if (!options.show) return;
      resume ??= pauseCommands();
      // The runner reads the two streams independently, so only standard output is sure to fall within the pause.
      process.stdout.write(text);
    });
    const status = await new Promise<number | null>((resolve, reject) => {
      child.on("close", resolve).on("error", (cause) => {
        reject(new Error(`Could not start ${program}: ${cause.message}`, { cause }));
      });
    });
    return { status, stdout, stderr: stderr.trim() };
  } finally {
    if (resume && !stderr.endsWith("\n")) process.stdout.write("\n");
    resume?.();
  }
}

/** The standard output of a program that has to succeed. `failure` opens the message if it does not. */
export async function outputOf(failure: string, program: string, words: string[], options?: Options) {
  const { status, stdout, stderr } = await runProgram(program, words, options);
  if (status !== 0) throw new Error(`${failure}\n${stderr}`.trim());
  return stdout;
}

function environment({ env, firstOnPath }: Options): NodeJS.ProcessEnv {
  const tokens = [process.env.INPUT_TOKEN?.trim(), process.env.ACTIONS_RUNTIME_TOKEN].filter(Boolean);
  const inherited = Object.entries(process.env).filter(
    ([name, value]) => !PRIVATE.test(name) && !tokens.includes(value),
  );
  const result = { ...Object.fromEntries(inherited), ...env };
  if (firstOnPath) {
    // Windows spells it `Path`.
    const name = Object.keys(result).find((key) => key.toUpperCase() === "PATH") ?? "PATH";
    const folders = result[name]?.split(path.delimiter) ?? [];
    // Moving /usr/bin to the front would hide the tools that earlier steps set up.
    if (!folders.includes(firstOnPath)) result[name] = [firstOnPath, ...folders].join(path.delimiter);
  }
  return result;
}
