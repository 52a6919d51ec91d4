import { setView, type State } from "../state/store.js";

/** What the page tells the variable panel, besides the lecture and the step. */
export interface PanelSettings {
  /** The address's `view`, which the page carries without reading it. */
  view: string | undefined;
  onView: (view: string | undefined) => void;
  digits: number | "all";
  /** The page is served by `lectrace serve`, so its reader is the author. */
  authoring: boolean;
  /** While the panel is enlarged, the list of lectures gives up its room. */
  onEnlarge: (enlarged: boolean) => void;
}

export function panelSettingsOf(
  { address, index, live }: State,
  onEnlarge: PanelSettings["onEnlarge"],
): PanelSettings {
  return {
    view: address.view,
    onView: setView,
    digits: index?.digits ?? 4,
    authoring: live !== undefined,
    onEnlarge,
  };
}
