import { createContext, useLayoutEffect, useRef } from "preact/compat";
import type { TraceFile } from "../../trace/format.js";
import { onDemand } from "../onDemand.js";
import "./maths.css";

export const useTypesetter = onDemand(() => import("./typeset.js"));

/** The lecture that a text belongs to, whose macros and labels its formulae may use. */
export const TextsTrace = createContext<TraceFile | undefined>(undefined);

/** A formula. Its TeX stands in until KaTeX has loaded. */
export function Maths({ tex, display = false }: { tex: string; display?: boolean }) {
  const element = useRef<HTMLSpanElement>(null);
  const typesetter = useTypesetter(true);
  useLayoutEffect(() => {
    element.current!.textContent = tex;
    if (!(typesetter instanceof Error)) typesetter?.typeset([element.current!]);
  }, [typesetter, tex, display]);
  return <span ref={element} data-maths={display ? "display" : "inline"} />;
}
