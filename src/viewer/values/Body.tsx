import { hasParts, isModel, missingFrom } from "../../trace/values/kinds.js";
import { isGrid } from "../model/values/grids.js";
import { isPicture } from "../model/arrays/images.js";
import { fitsCell } from "../../trace/values/text.js";
import { counted } from "../../trace/counts.js";
import { Cells } from "./Cells.js";
import { EntryList } from "./EntryList.js";
import { Grids } from "./Grids.js";
import { onDemandComponent } from "./onDemandComponent.js";
import type { BodyProps } from "./props.js";

const Images = onDemandComponent(() => import("../array-charts/Images.js"));
const Layers = onDemandComponent(() => import("./Layers.js"));

/** The inside of an opened value. */
export function Body(props: BodyProps) {
  const { value, pointers } = props;
  if (!hasParts(value)) {
    const missing = missingFrom(value);
    return (
      <>
        <pre className="value-long">{value.text}</pre>
        {missing > 0 && <p className="value-foot">{counted(missing, "more character")} not recorded</p>}
      </>
    );
  }
  if (isPicture(value)) return <Images name={value.type} value={value} />;
  if (isModel(value)) return <Layers {...props} />;
  if (isGrid(value, pointers?.columns !== undefined)) return <Grids {...props} />;
  const inCells = value.kind !== "object" && value.kind !== "dict" && value.items.every(fitsCell);
  return inCells ? <Cells {...props} /> : <EntryList {...props} Body={Body} />;
}
