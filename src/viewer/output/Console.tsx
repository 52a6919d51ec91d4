import { ChevronDown, ChevronUp } from "lucide-preact";
import { memo, useLayoutEffect, useMemo, useRef, useState } from "preact/compat";
import { COMMANDS, useKeys } from "../controls/commands.js";
import { IconButton } from "../controls/IconButton.js";
import type { Lecture } from "../model/lecture.js";
import { consoleLines, opensConsole } from "../model/output/console.js";
import { Transcript } from "./Transcript.js";
import "./console.css";

interface Props {
  lecture: Lecture;
  step: number;
  reveal: boolean;
}

/** All that has been printed up to a step. Closed, it keeps the last line in view. */
export function Console({ lecture, step, reveal }: Props) {
  const printout = lecture.log;
  const [chosen, setChosen] = useState<boolean>();
  const printed = printout.lengthAt(step);
  // An article shows how the run ended, until the reader steps into it.
  const whole = !reveal && printed === 0;
  const open = chosen ?? opensConsole(lecture, whole ? undefined : step);
  const prints = printed > printout.lengthAt(step - 1);
  const to = whole ? printout.text.length : printed;
  return <View lecture={lecture} to={to} marked={prints ? step : -1} open={open} onOpen={setChosen} />;
}

interface ViewProps {
  lecture: Lecture;
  to: number;
  marked: number;
  open: boolean;
  onOpen: (open: boolean) => void;
}

const View = memo(function View({ lecture, to, marked, open, onOpen }: ViewProps) {
  const log = useRef<HTMLDivElement>(null);
  const lines = useMemo(() => consoleLines(lecture), [lecture]);
  const commands = useMemo(() => ({ console: () => onOpen(!open) }), [open, onOpen]);
  useKeys(commands);
  // The box is reversed, so 0 is its end.
  useLayoutEffect(() => void (log.current!.scrollTop &&= 0), [to]);
  return (
    <div className={open ? "console" : "console closed"} style={{ "--lines": open ? lines : 1 }}>
      <span className="label" aria-hidden>
        Output
      </span>
      <div ref={log} role="log" aria-label="Output" tabIndex={0}>
        <Transcript printout={lecture.log} from={0} to={to} step={marked} />
      </div>
      <IconButton
        icon={open ? ChevronDown : ChevronUp}
        binding={COMMANDS.console}
        aria-expanded={open}
        onClick={commands.console}
      />
    </div>
  );
});
