import { TOP_LEVEL, type TraceFile } from "../../trace/format.js";
import { Replay } from "../../trace/replay.js";
import { Rows, sourceLines } from "./listing/rows.js";
import { Executions } from "./stepping/executions.js";
import { hides } from "./listing/folds.js";
import { Printout } from "./output/printout.js";
import { type Asking, findQuestions } from "./questions/questions.js";

const ASSIGNMENT = /^\s*(for\s|[^\s("'#=][^("'#=]*(?<![!<>])=(?!=))/;

/** A trace, indexed for moving about in it and for drawing it. */
export interface Lecture {
  trace: TraceFile;
  replay: Replay;
  executions: Executions;
  rows: Rows;
  printout: Printout;
  /** What the console has: all but the output that a notebook hides. */
  log: Printout;
  /** By the step at which each is asked, ascending. */
  questions: ReadonlyMap<number, Asking>;
  /** False for a lecture that never shows a variable and returns nothing but `None`. */
  hasValues: boolean;
  /** Some line that ran assigns to a variable, which could be marked. */
  assigns: boolean;
  /** There is a place before the first line has run. Prose has no need of one, and a question already is one. */
  hasStart: boolean;
}

export function prepareLecture(trace: TraceFile): Lecture {
  const replay = new Replay(trace);
  const executions = new Executions(replay);
  const hasValues = trace.names.length > 0 || trace.exits.some(([, , ref]) => trace.values[ref] !== null);
  const assigns = sourceLines(trace).some(
    (text, at) => ASSIGNMENT.test(text) && executions.of(at + 1).length > 0,
  );
  const printout = new Printout(replay.outputs);
  const rows = new Rows(replay, executions, printout);
  const questions = findQuestions(replay, executions, printout);
  const isScript = replay.length > 0 && replay.function(0).name === TOP_LEVEL;
  return {
    trace,
    replay,
    executions,
    rows,
    printout,
    log: logOf(rows, printout),
    questions,
    hasValues,
    assigns,
    hasStart: isScript && rows.at(replay.line(0)).kind === "code" && !questions.has(0),
  };
}

function logOf(rows: Rows, printout: Printout): Printout {
  const hidden = new Set(
    rows.all
      .flatMap(({ cell, screens }) => (screens && hides(cell, "output") ? screens.items.flat() : []))
      .flatMap((output) => ("printed" in output ? printout.within(output.printed) : [])),
  );
  return hidden.size > 0 ? new Printout(printout.prints.filter((print) => !hidden.has(print))) : printout;
}
