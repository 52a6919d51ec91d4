import { useCallback, useState } from "preact/compat";

/** State that the browser remembers between visits, where it is allowed to. */
export function usePreference(name: string): [string | undefined, (value: string) => void] {
  const key = `lectrace:${name}`;
  const [value, setValue] = useState(() => withStorage((storage) => storage.getItem(key)) ?? undefined);
  const remember = useCallback(
    (next: string) => {
      setValue(next);
      withStorage((storage) => storage.setItem(key, next));
    },
    [key],
  );
  return [value, remember];
}

function withStorage<Result>(act: (storage: Storage) => Result): Result | undefined {
  try {
    return act(localStorage);
  } catch {
    return undefined;
  }
}
