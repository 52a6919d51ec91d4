import { memo, useMemo } from "react";
import type { PrintRendering } from "../../trace/renderings.js";
import "./printed.css";

/** How many earlier passes of a loop can be scrolled back to. */
const HISTORY = 30;
/** A loop that prints more than FEW_LINES gets a small box, whose half line shows that there is more. */
const FEW_LINES = 12;
const LOOP_LINES = 6.4;
const MOST_LINES = 24;

/** What a line has printed so far, in a box of one height at every step. */
export const Printed = memo(function Printed({
  printed,
  latest,
}: {
  printed: PrintRendering[][];
  latest: number;
}) {
  const height = useMemo(() => linesNeeded(printed), [printed]);
  const earlier = printed.slice(Math.max(0, latest - HISTORY), latest).map(textOf);
  return (
    <div
      className={`printed ${printed.length > 1 ? "repeated" : ""}`}
      tabIndex={0}
      role="group"
      aria-label="Output"
      style={{ "--lines": height } as object}
    >
      <samp>
        <span className="earlier">{(latest > HISTORY ? "…\n" : "") + earlier.join("")}</span>
        {printed[latest]!.map(({ type, text }, index) => (
          <span key={index} className={type}>
            {asOnTerminal(text)}
          </span>
        ))}
      </samp>
    </div>
  );
});

function textOf(prints: PrintRendering[]): string {
  return prints.map(({ text }) => asOnTerminal(text)).join("");
}

/** Without colour codes, and with only the last state of a line that a progress bar wrote over. */
function asOnTerminal(text: string): string {
  // eslint-disable-next-line no-control-regex -- The escape character is what is looked for.
  const plain = text.replace(/\x1b\[[\d;?]*[A-Za-z]/g, "");
  if (!plain.includes("\r")) return plain;
  return plain
    .split("\n")
    .map((line) => line.split("\r").findLast(Boolean) ?? "")
    .join("\n");
}

function linesNeeded(printed: PrintRendering[][]): number {
  const count = (text: string) => text.replace(/\n$/, "").split("\n").length;
  const texts = printed.map(textOf);
  const longest = texts.reduce((most, text) => Math.max(most, count(text)), 0);
  const total = count(texts.join(""));
  return total <= FEW_LINES ? total : Math.min(Math.max(LOOP_LINES, longest), MOST_LINES);
}
