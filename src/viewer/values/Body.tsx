import { hasParts, missingFrom } from "../model/values/kinds.js";
import { isGrid } from "../model/values/grids.js";
import { fitsCell } from "../model/values/text.js";
import { counted } from "../model/wording.js";
import { Cells } from "./Cells.js";
import { Grids } from "./Grids.js";
import { EntryList } from "./EntryList.js";
import type { BodyProps } from "./props.js";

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
  if (isGrid(value)) return <Grids {...props} />;
  const inCells = value.kind !== "object" && value.kind !== "dict" && value.items.every(fitsCell);
  return inCells ? <Cells {...props} /> : <EntryList {...props} />;
}
