import { useLayoutEffect, useRef } from "preact/compat";
import { onDemand } from "../onDemand.js";
import "./maths.css";

export const useTypesetter = onDemand(() => import("./typeset.js"));

/** A formula. Its TeX stands in until KaTeX has loaded. */
export function Maths({ tex, display = false }: { tex: string; display?: boolean }) {
  const element = useRef<HTMLSpanElement>(null);
  const typesetter = useTypesetter(true);
  useLayoutEffect(() => {
    if (!typesetter || typesetter instanceof Error) element.current!.textContent = tex;
    else typesetter.typeset(element.current!, tex, display);
  }, [typesetter, tex, display]);
  return <span ref={element} data-maths={display ? "display" : "inline"} />;
}
