import { memo, type MouseEvent, useState } from "preact/compat";
import type { Printout, Range } from "../model/output/printout.js";
import { goTo } from "../state/store.js";
import "./transcript.css";

/** How many blocks are drawn, and by what factor that grows when the reader asks for more. */
const BLOCKS = 8;

interface Props extends Range {
  printout: Printout;
  /** What this step printed is marked. */
  step: number;
}

/** The end of a range of output, as a terminal shows it. A click goes to the step that printed the part. */
export function Transcript({ printout, from, to, step }: Props) {
  const [asked, setAsked] = useState({ to, blocks: BLOCKS });
  const most = asked.to === to ? asked.blocks : BLOCKS;
  const blocks = printout.blocks({ from, to }, most);
  const marked = { from: printout.lengthAt(step - 1), to: printout.lengthAt(step) };
  return (
    <samp className="transcript" onClick={goToPrint}>
      {blocks.length > 0 && blocks[0]!.from > from && (
        <button onClick={() => setAsked({ to, blocks: most * BLOCKS })}>Show earlier output</button>
      )}
      {blocks.map((block) => (
        <Block
          key={block.from}
          printout={printout}
          {...block}
          step={block.to > marked.from && block.from < marked.to ? step : -1}
        />
      ))}
    </samp>
  );
}

/** Whether only the end of a range is drawn at first. */
export function isLong(printout: Printout, range: Range): boolean {
  return printout.blocks(range, BLOCKS + 1).length > BLOCKS;
}

const Block = memo(function Block({ printout, from, to, step }: Props) {
  return (
    <span className="block">
      {printout.spans({ from, to }).map(({ text, source }, at) => {
        const Tag = source.step === step ? "mark" : "span";
        const { type, typed } = source.rendering;
        return (
          <Tag
            key={at}
            className={typed ? "typed" : text === "\n" ? "line-end" : type}
            data-printed-at={source.step}
          >
            {text}
          </Tag>
        );
      })}
    </span>
  );
});

function goToPrint({ target }: MouseEvent): void {
  const step = (target as HTMLElement).dataset.printedAt;
  // A drag selects text to copy.
  if (step && getSelection()?.isCollapsed !== false) goTo({ step: Number(step) });
}
