import { useEffect, useSyncExternalStore } from "preact/compat";

/** A hook that fetches a module when first `wanted`, and gives it, or the reason why not, once it is known. */
export function onDemand<Module>(
  load: () => Promise<Module>,
): (wanted: boolean) => Module | Error | undefined {
  let outcome: Module | Error | undefined;
  let loading: Promise<void> | undefined;
  const listeners = new Set<() => void>();
  const settle = (result: Module | Error): void => {
    outcome = result;
    listeners.forEach((listener) => listener());
  };
  const subscribe = (listener: () => void) => {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  };
  return function useModule(wanted) {
    useEffect(() => {
      if (wanted)
        loading ??= load().then(settle, () =>
          settle(new Error("Part of the viewer did not load. Reload the page.")),
        );
    }, [wanted]);
    return useSyncExternalStore(subscribe, () => (wanted ? outcome : undefined));
  };
}
