/** What holds for all of the values in the panel. Outside it, as in an inspection, the defaults do. */
import { createContext } from "preact/compat";
import type { Digits } from "../../trace/values/numbers.js";

export const ShownDigits = createContext<Digits | undefined>(undefined);

/** The width that values have, in ems. */
export const Width = createContext(40);
