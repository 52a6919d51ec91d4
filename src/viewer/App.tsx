import { lazy, Suspense, useCallback, useEffect, useLayoutEffect, useSyncExternalStore } from "preact/compat";
import { Classroom } from "./Classroom.js";
import { useMedia } from "./controls/useMedia.js";
import { TextsTrace } from "./maths/Maths.js";
import { Embed } from "./sharing/Embed.js";
import { usePreference } from "./state/preferences.js";
import { getState, subscribe } from "./state/store.js";
import { nameOf } from "./model/contents.js";

const Presenter = lazy(() => import("./presenter/Presenter.js"));

export function App() {
  const state = useSyncExternalStore(subscribe, getState);
  const { address, index, open } = state;
  const [chosen, setTheme] = usePreference("theme");
  const systemDark = useMedia("(prefers-color-scheme: dark)");
  const theme = chosen ?? (systemDark ? "dark" : "light");
  const switchTheme = useCallback(() => setTheme(theme === "dark" ? "light" : "dark"), [theme, setTheme]);

  useRootAttribute("data-theme", theme);
  useRootAttribute("data-step", open && String(address.step));
  const title = [address.presenter && "Presenter", open && nameOf(index!, open.entry), index?.title]
    .filter(Boolean)
    .join(" · ");
  useEffect(() => {
    if (title) document.title = title;
  }, [title]);

  return (
    <TextsTrace.Provider value={open?.lecture.trace}>
      {address.presenter || address.embed ? (
        <Suspense fallback={null}>
          {address.presenter ? <Presenter state={state} /> : <Embed state={state} />}
        </Suspense>
      ) : (
        <Classroom state={state} switchTheme={switchTheme} />
      )}
    </TextsTrace.Provider>
  );
}

function useRootAttribute(name: string, value: string | undefined): void {
  useLayoutEffect(() => {
    if (value === undefined) document.documentElement.removeAttribute(name);
    else document.documentElement.setAttribute(name, value);
  }, [name, value]);
}
