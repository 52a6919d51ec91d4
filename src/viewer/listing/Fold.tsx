import { ChevronDown, ChevronRight } from "lucide-preact";
import type { Cell } from "../../trace/format.js";
import { hiddenPart } from "../model/listing/folds.js";
import { toggleCell } from "../state/store.js";

interface Props {
  cell: Cell;
  open: boolean;
  /** The step is in the closed cell, so this stands for the current line. */
  current?: boolean;
}

/** Opens and closes what a notebook's cell hides. */
export function Fold({ cell, open, current }: Props) {
  const Icon = open ? ChevronDown : ChevronRight;
  return (
    <div
      className={`row fold ${current ? "current" : ""}`}
      id={current ? "current-line" : undefined}
      aria-current={current ? "step" : undefined}
    >
      <button aria-expanded={open} onClick={() => toggleCell(cell.number)}>
        <Icon aria-hidden />
        {open ? "Hide" : "Show"} {hiddenPart(cell)}
      </button>
      {!open && <span className="on-paper">Hidden {hiddenPart(cell)}</span>}
    </div>
  );
}
