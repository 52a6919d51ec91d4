/** What an entry and its body are given. */
import type { ComponentType, ReactNode } from "preact/compat";
import type { Value } from "../../trace/values/store.js";
import type { Change } from "../../trace/values/change.js";
import type { Pointers } from "../model/values/pointers.js";

export interface EntryProps {
  value: Value;
  change?: Change;
  path: string;
  /** The values that this one lies within, outermost first. */
  around?: readonly Value[];
  label?: ReactNode;
  /** Follows the value on its line. */
  children?: ReactNode;
  /** A remark after the value. */
  note?: string;
  /** Starts closed, though it would read better open. */
  closed?: boolean;
  /** Drawn in place of the usual body. */
  body?: ReactNode;
  pointers?: Pointers;
  /** It is a grid that only ever holds 0 and 1. */
  flags?: boolean;
}

export interface BodyProps {
  value: Value;
  change?: Change;
  path: string;
  around: readonly Value[];
  pointers?: Pointers;
  flags?: boolean;
  /** Draws a nested value. It is handed down because it imports the bodies. */
  Entry: ComponentType<EntryProps>;
}
