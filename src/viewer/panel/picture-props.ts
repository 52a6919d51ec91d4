import type { Frame, Replay } from "../../trace/replay.js";
import type { Digits } from "../../trace/values/numbers.js";

/** What a picture of the whole run is given. */
export interface PictureProps {
  replay: Replay;
  step: number;
  frames: readonly Frame[];
  digits: Digits;
  /** Of the whole panel, in ems. */
  width: number;
  height: number;
  onGoToStep(step: number): void;
}
