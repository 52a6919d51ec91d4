import { createContext, useContext, useReducer } from "preact/compat";

/** What the reader has opened or closed, by path. It outlives the rows, which come and go with the steps. */
export const Opened = createContext(new Map<string, boolean>());

export type Toggle = [open: boolean, toggle: () => void];

export function useOpened(path: string, initially = false): Toggle {
  const opened = useContext(Opened);
  const [, redraw] = useReducer<number, void>((count: number) => count + 1, 0);
  const open = opened.get(path) ?? initially;
  const toggle = (): void => {
    opened.set(path, !open);
    redraw();
  };
  return [open, toggle];
}

export function pathTo(parent: string, part: string): string {
  return `${parent}\n${part}`;
}
