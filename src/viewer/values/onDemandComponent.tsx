import type { ComponentType } from "preact/compat";
import { onDemand } from "../onDemand.js";

/** A component whose code is fetched when it is first drawn. */
export function onDemandComponent<Props extends object>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): ComponentType<Props> {
  const useModule = onDemand(load);
  return function OnDemand(props) {
    const module = useModule(true);
    if (module && !(module instanceof Error)) return <module.default {...props} />;
    return <p className="value-foot value-waiting">{module?.message ?? "Loading…"}</p>;
  };
}
