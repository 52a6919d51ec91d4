/** What the action puts into a pull request's preview, for the viewer to walk through. */
import type { StoredValues } from "../stored-values.js";
import type { Detail, LectureChange } from "./change.js";

/** Of the script element that holds it as JSON. */
export const REVIEW_ELEMENT = "lectrace-review";

export interface ReviewData {
  settings: Detail[];
  lectures: (LectureChange & {
    /** The old run's, where a difference refers to them and they are not too large. */
    valuesBefore?: StoredValues;
  })[];
}
