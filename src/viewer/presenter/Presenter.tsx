import { useMemo } from "preact/compat";
import type { Lecture } from "../model/lecture.js";
import { animationOf, stopAt } from "../model/listing/animation.js";
import { chapterAt, isAtStart, move, openQuestion, type Position } from "../model/stepping/navigation.js";
import { notesAround, notesOf } from "../model/presenter/notes.js";
import { answerOf } from "../model/questions/answers.js";
import { shownLines } from "../model/listing/rows.js";
import { shownAt } from "../model/timeline.js";
import { CodeBlock } from "../code/CodeBlock.js";
import { StepBar } from "../controls/StepBar.js";
import { usePrinting } from "../controls/useMedia.js";
import { NoSteps } from "../FailureReport.js";
import { Markdown } from "../markdown/Markdown.js";
import { useTypesetter } from "../maths/Maths.js";
import { Notice } from "../Notice.js";
import { Renderings } from "../renderings/Renderings.js";
import { optionsOf, positionOf, type State } from "../state/store.js";
import { counted } from "../../trace/counts.js";
import { placeName } from "../model/listing/place-names.js";
import { usePresenterLink } from "./link.js";
import { Script } from "./Script.js";
import { Timer } from "./Timer.js";
import { readableName } from "../../trace/function-names.js";
import { Gaps } from "../listing/Remarks.js";
import "./presenter.css";

export default function Presenter({ state }: { state: State }) {
  usePresenterLink();
  const { open } = state;
  const position = positionOf(state.address);
  const chapter = open?.lecture.trace.chapters[chapterAt(open.lecture, position.step)]?.title;
  const next = open && move(open.lecture, position, "next", optionsOf(state));
  const atEnd = next?.step === position.step && next.part === position.part;
  const printing = usePrinting();
  return (
    <div className="presenter">
      {printing && open && <Script lecture={open.lecture} />}
      <header className="header">
        <h1 className="title">{[...new Set([open?.entry.title, chapter])].filter(Boolean).join(" · ")}</h1>
        <Timer />
      </header>
      {!open && <Notice state={state} />}
      {open?.lecture.replay.length === 0 && (
        <main className="notice">
          <NoSteps trace={open.lecture.trace} />
        </main>
      )}
      {open && open.lecture.replay.length > 0 && (
        <>
          <main tabIndex={-1}>
            <Notes lecture={open.lecture} step={position.step} />
            <div className="lines" tabIndex={0}>
              <Statement title="Now" lecture={open.lecture} position={position} />
              <Statement title="Next" lecture={open.lecture} position={atEnd ? undefined : next} />
            </div>
          </main>
          <StepBar lecture={open.lecture} position={position} />
        </>
      )}
    </div>
  );
}

function Notes({ lecture, step }: { lecture: Lecture; step: number }) {
  const notes = useMemo(() => notesOf(lecture), [lecture]);
  // Printing does not wait for it.
  useTypesetter(notes.some(({ text }) => text.includes("$")));
  const { current, coming } = notesAround(lecture, notes, step);
  const none =
    lecture.trace.notes === "omitted" ? "This course is built without its notes." : "No note here.";
  return (
    <div className="notes prose" tabIndex={0}>
      <section aria-label="Current notes" className="current-notes">
        <h2 className="label">Notes</h2>
        {current.map(({ text }, index) => (
          <Markdown key={index} text={text} />
        ))}
        {current.length === 0 && <p className="none">{none}</p>}
      </section>
      <section aria-label="Coming notes" className="coming-notes">
        {coming.map((note, index) => (
          <div key={index}>
            <h2 className="label">In {counted(note.step - step, "step")}</h2>
            <Markdown text={note.text} />
          </div>
        ))}
      </section>
    </div>
  );
}

function Statement({ title, lecture, position }: { title: string; lecture: Lecture; position?: Position }) {
  const { replay, rows, trace } = lecture;
  const lines = useMemo(() => shownLines(trace), [trace]);
  const { step = 0, part } = position ?? {};
  const before = position && isAtStart(lecture, position);
  const row = position && !before ? rows.at(replay.line(step)) : undefined;
  const asking = position && openQuestion(lecture, position);
  const pass = row?.passes.items[shownAt(row.passes, step)];
  const animation = pass && row.animated ? animationOf(pass) : undefined;
  const end = trace.waits ? "The program waits for an answer." : "The end of the lecture.";
  const code =
    row &&
    lines
      .slice(row.first - 1, row.last)
      .map((line) => line.replace(/^\s+/, (space) => space.slice(row.indent)));
  return (
    <section aria-label={title}>
      <h2 className="label">
        {row
          ? `${title} · ${placeName(trace, row.first)} in ${readableName(trace, replay.function(step))}`
          : title}
      </h2>
      {row?.kind === "rendered" ? (
        <Renderings renderings={animation?.frames?.[stopAt(animation, part)] ?? pass!} notes />
      ) : (
        <div className="prose">
          {row?.kind === "code" ? (
            <CodeBlock code={code!.join("\n")} language="python" />
          ) : (
            <p className="none">{row ? "A hidden line." : before ? "Nothing has run yet." : end}</p>
          )}
        </div>
      )}
      {row?.gaps && <Gaps gaps={row.gaps} step={step} />}
      {asking && (
        <p className="answer">
          The class is asked to predict. Answer: <samp>{answerOf(asking)}</samp>
        </p>
      )}
    </section>
  );
}
