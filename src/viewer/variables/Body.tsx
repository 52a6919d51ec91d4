import type { Value } from "../../trace/values.js";
import type { Change } from "../../trace/variables/changes.js";
import type { Cursor } from "../../trace/variables/cursors.js";
import { hasParts, missingFrom } from "../../trace/variables/kinds.js";
import { isSheet } from "../../trace/variables/sheets.js";
import { fitsCell } from "../../trace/variables/text.js";
import { counted } from "../../trace/wording.js";
import { Cells } from "./Cells.js";
import { Grids } from "./Grids.js";
import { Rows } from "./Rows.js";

export interface BodyProps {
  value: Value;
  change?: Change;
  path: string;
  around: readonly Value[];
  cursors?: Cursor[];
}

/** The inside of an opened value. */
export function Body(props: BodyProps) {
  const { value } = props;
  if (!hasParts(value)) {
    const missing = missingFrom(value);
    return (
      <>
        <pre className="value-long">{value.text}</pre>
        {missing > 0 && <p className="value-foot">{counted(missing, "more character")} not recorded</p>}
      </>
    );
  }
  if (isSheet(value)) return <Grids {...props} />;
  const inCells = value.kind !== "object" && value.kind !== "dict" && value.items.every(fitsCell);
  return inCells ? <Cells {...props} /> : <Rows {...props} />;
}
