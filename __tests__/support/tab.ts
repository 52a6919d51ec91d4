/** The little that the tests ask of a browser which Playwright cannot drive. */
export interface Tab {
  goto(url: string): Promise<unknown>;
  /** Runs a function in the page, and awaits its result. Both that and the argument must be JSON. */
  evaluate<Result, Argument = undefined>(
    script: (argument: Argument) => Result,
    argument?: Argument,
  ): Promise<Awaited<Result>>;
  /** Presses the keys together, then lets them go. */
  press(...keys: Key[]): Promise<unknown>;
  type(text: string): Promise<unknown>;
  click(selector: string): Promise<unknown>;
  /** Sets the size of the page, without the window around it. */
  resize(width: number, height: number): Promise<unknown>;
  screenshot(): Promise<Uint8Array>;
  /** Ends the browser. */
  close(): Promise<unknown>;
}

export type Key =
  "a" | "Control" | "Enter" | "Shift" | "Escape" | "End" | "Home" | "ArrowLeft" | "ArrowRight";
