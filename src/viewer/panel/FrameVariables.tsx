import { useContext, useLayoutEffect, useMemo, useRef } from "preact/compat";
import { locate } from "../../trace/locations.js";
import type { Frame, Replay } from "../../trace/replay.js";
import type { Arrangement } from "../model/panel/arrangement.js";
import { leadingCell, namedIn } from "../model/panel/cell-names.js";
import { pointersAmong } from "../model/panel/cursors.js";
import { lastTouch } from "../model/panel/history.js";
import { type ShownVariable, shownVariables } from "../model/panel/shown-variables.js";
import { onDemand } from "../onDemand.js";
import { ShownDigits } from "../values/contexts.js";
import { pathTo } from "../values/useOpened.js";
import { Hint } from "./Hint.js";
import { CurrentPosition } from "./JumpButtons.js";
import { Results } from "./Results.js";
import type { DisplayControls } from "./useDisplay.js";
import { useScrollToChange } from "./useScrollToChange.js";
import { VariableRow } from "./VariableRow.js";
import { readableName } from "../../trace/function-names.js";

interface Props {
  replay: Replay;
  step: number;
  frames: readonly Frame[];
  /** Which of the frames is shown. */
  depth: number;
  arrangement: Arrangement;
  display: DisplayControls;
  authoring: boolean;
  onGoToStep(step: number): void;
}

const MAX_NAME_WIDTH = 10;
const useReads = onDemand(() => import("../model/panel/reads.js"));

/** Scalars stay in view at the top. Only the larger values below them scroll, so following one never hides the other. */
export function FrameVariables({
  replay,
  step,
  frames,
  depth,
  arrangement,
  display,
  authoring,
  onGoToStep,
}: Props) {
  const frame = frames[depth]!;
  const { scalars, reserved, columnWidth, flags, indexing } = arrangement;
  const digits = useContext(ShownDigits)!;
  const running = depth === frames.length - 1;
  const owner = frame.function.qualified;
  const variables = shownVariables(replay, step, frame, frames[depth - 1]);
  const reads = useReads(running && indexing.size > 0 && variables.length > 0);
  const pointers = pointersAmong(
    variables,
    indexing,
    reads instanceof Error ? [] : reads?.readsAt(replay, step),
  );

  const [top, list] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const cell = leadingCell(replay, frame);
  const leads = useMemo(() => (cell ? namedIn(replay.trace, cell) : () => true), [replay, cell]);
  const ordered = variables.toSorted((a, b) => Number(leads(b.name)) - Number(leads(a.name)));
  useLayoutEffect(() => {
    if (cell) top.current!.scrollTop = list.current!.scrollTop = 0;
  }, [cell, top, list]);
  const small = ordered.filter(({ key }) => scalars.has(key));
  const large = ordered.filter(({ key }) => !scalars.has(key));
  useScrollToChange(top, small.some(({ change }) => change) && `${step} ${depth}`, "[data-change]");
  // After a jump, it is what changed last that the lecture is about.
  const touches = large.map(({ key }) => lastTouch(replay, { scope: frame.scope, name: key }, step));
  const touched = Math.max(...touches);
  const latest = large.some(({ change }) => change) ? undefined : large[touches.indexOf(touched)];
  const selector =
    latest && leads(latest.name) ? `[data-variable="${CSS.escape(latest.name)}"]` : "[data-change]";
  useScrollToChange(list, `${frame.scope} ${touched}`, selector);

  const row = (variable: ShownVariable) => (
    <VariableRow
      key={pathTo(owner, variable.key)}
      variable={variable}
      owner={owner}
      view={display.choices.viewOf(variable)}
      pointers={pointers[variable.name]}
      flags={flags.has(variable.key)}
      narrow={(scalars.get(variable.key) ?? Infinity) <= columnWidth}
      onChoose={display.choose}
    />
  );
  const locals = large.filter(({ key, name }) => key === name);
  const globals = large.filter(({ key, name }) => key !== name);
  const names = [...replay.bindings(frame.scope).keys()];
  const awaited = names.filter(
    (name) => reserved.has(name) && replay.bindings(frame.scope).get(name)!.steps[0]! > step,
  );
  const nameWidth = Math.min(MAX_NAME_WIDTH, Math.max(0, ...[...scalars.keys()].map(({ length }) => length)));
  return (
    <CurrentPosition value={{ replay, step, scope: frame.scope, onGoToStep }}>
      <h2>
        Variables{" "}
        {!running && (
          <small>
            of {readableName(replay.trace, frame.function)}, waiting at line{" "}
            {locate(replay.trace, frame.line).line}
          </small>
        )}
      </h2>
      <div ref={top} className="variable-scalars" data-sharing={large.length > 0 || undefined}>
        {small.length + (large.length && awaited.length) > 0 && (
          <ul
            data-columns={columnWidth > 0 || undefined}
            style={{ "--name": nameWidth, "--column": columnWidth }}
          >
            {small.map(row)}
            {awaited.map((name) => (
              <li key={name} aria-hidden data-narrow={scalars.get(name)! <= columnWidth || undefined} />
            ))}
          </ul>
        )}
      </div>
      <div ref={list} className="variable-list">
        {locals.length > 0 && <ul>{locals.map(row)}</ul>}
        {globals.length > 0 && (
          <>
            <h3>Globals</h3>
            <ul aria-label="Globals">{globals.map(row)}</ul>
          </>
        )}
        {!variables.length &&
          (authoring && !names.length ? (
            <Hint about="marks" />
          ) : (
            !replay.exit(step) && <p className="variable-none">Nothing to show at this step.</p>
          ))}
      </div>
      <Results {...{ replay, step, frame, running, variables, digits }} outermost={depth === 0} />
    </CurrentPosition>
  );
}
