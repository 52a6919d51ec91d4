import { memo, type MouseEvent } from "preact/compat";
import { callText, labelOf, resultText, spokenText, UNRECORDED_END } from "../model/call-tree/call-labels.js";
import { MAX_INDENTED, type PlacedCall } from "../model/call-tree/call-layout.js";
import type { CallTree } from "../model/call-tree/call-tree.js";
import type { Digits } from "../../trace/values/numbers.js";
import { counted, grouped } from "../../trace/counts.js";

interface Props {
  id: string;
  tree: CallTree;
  call: PlacedCall;
  step: number;
  state: "running" | "waiting" | "";
  active: boolean;
  digits: Digits;
  onFold(call: number, open: boolean): void;
  onGoToStep(step: number): void;
}

/** On narrower boxes, in ems, the counts of repeats would run into each other. */
const MIN_BADGED = 1.7;
const RESULT_WORDS = { return: "→", yield: "yields", raise: "raises" };

/** One call of the tree, as a row or as a box. */
export const CallItem = memo(function CallItem(props: Props) {
  const { id, tree, call, step, state, active, digits, onFold, onGoToStep } = props;
  const { node, level, x, y, width, height, box, open } = call;
  const place = { left: `${x}em`, top: `${y}em`, width: `${width}em`, height: `${height}em` };
  const item = {
    id,
    role: "treeitem" as const,
    "aria-level": level,
    "aria-expanded": open,
    "aria-selected": active,
    style: place,
  };
  const size = () => counted(node.size, tree.hasGap(node.first, node.last + 1) ? "recorded call" : "call");
  const toggle = (event: MouseEvent): void => {
    event.stopPropagation();
    onFold(node.id, !open);
  };
  if (!node.function) {
    return (
      <div {...item} className="call-row" onClick={toggle}>
        <span className="call-fold">
          {open ? "−" : "+"} {size()}
        </span>
      </div>
    );
  }
  const [label, outcome, { nth }] = [
    labelOf(tree, node, digits),
    tree.outcome(node, step),
    tree.repeat(node),
  ];
  const kind = outcome.end?.kind === "raise" || !outcome.yields.length ? outcome.end?.kind : "yield";
  const result = resultText(outcome, digits, !box);
  const spoken = spokenText(label, outcome, state, nth, digits);
  const ended = node.last < step;
  return (
    <div
      {...item}
      className={box ? "call-box" : "call-row"}
      aria-label={spoken}
      aria-current={state === "running" || undefined}
      title={spoken}
      data-state={state || undefined}
      data-repeated={nth > 1 || undefined}
      onClick={() => onGoToStep(node.first)}
    >
      <span className="call-face" style={box && { fontSize: `${box.recursion.scale}em` }}>
        {!box && level > MAX_INDENTED && <small>{grouped(level)}</small>}
        <span className="call-given">{box ? box.lines.join("\n") : callText(label)}</span>
        {(box ? box.recursion.results : result) && (
          <span
            className="call-result"
            data-exit={result ? (kind ?? "unknown") : undefined}
            data-now={outcome.step === step || undefined}
          >
            {box ? box.recursion.write(result) : kind ? `${RESULT_WORDS[kind]} ${result}` : UNRECORDED_END}
          </span>
        )}
        {nth > 1 && width > MIN_BADGED && <span className="call-repeat">×{grouped(nth)}</span>}
      </span>
      {open !== undefined && !state && (!box || !open) && (
        <span className="call-fold" data-open={open || undefined} onClick={toggle}>
          {open ? "−" : ended && !box ? `+ ${size()}` : "+"}
        </span>
      )}
    </div>
  );
}, unchanged);

function unchanged(a: Props, b: Props): boolean {
  const [old, now] = [a.call, b.call];
  const { stays, last } = now.node;
  // Only the step at which a call ends, or yields, changes what it shows.
  const sameSide =
    Math.sign(a.step - last) === Math.sign(b.step - last) && (stays.length === 1 || a.step > last);
  return (
    old.node === now.node &&
    (sameSide || a.step === b.step) &&
    old.x === now.x &&
    old.y === now.y &&
    old.width === now.width &&
    old.open === now.open &&
    old.box?.recursion === now.box?.recursion &&
    a.state === b.state &&
    a.active === b.active &&
    a.digits === b.digits
  );
}
