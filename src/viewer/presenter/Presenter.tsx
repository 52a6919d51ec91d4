import { useMemo } from "react";
import type { Lecture } from "../model/lecture.js";
import { chapterAt } from "../model/navigation.js";
import { notesAround, notesOf } from "../model/notes.js";
import { shownAt, shownLines } from "../model/rows.js";
import { CodeBlock } from "../code/CodeBlock.js";
import { StepBar } from "../controls/StepBar.js";
import { Markdown } from "../markdown/Markdown.js";
import { Notice } from "../Notice.js";
import { Renderings } from "../renderings/Renderings.js";
import { positionOf, type State } from "../state/store.js";
import { counted } from "../model/wording.js";
import { usePresenterLink } from "./link.js";
import { Timer } from "./Timer.js";
import "./presenter.css";

export default function Presenter({ state }: { state: State }) {
  usePresenterLink();
  const { open } = state;
  const position = positionOf(state.address);
  const chapter = open?.lecture.trace.chapters[chapterAt(open.lecture, position.step)]?.title;
  return (
    <div className="presenter">
      <header className="header">
        <h1 className="title">{[...new Set([open?.entry.title, chapter])].filter(Boolean).join(" · ")}</h1>
        <Timer />
      </header>
      {!open && <Notice state={state} />}
      {open && open.lecture.replay.length > 0 && (
        <>
          <main tabIndex={-1}>
            <Notes lecture={open.lecture} step={position.step} />
            <div className="lines" tabIndex={0}>
              <Statement title="Now" lecture={open.lecture} step={position.step} />
              <Statement title="Next" lecture={open.lecture} step={position.step + 1} />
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

function Statement({ title, lecture, step }: { title: string; lecture: Lecture; step: number }) {
  const { replay, rows, trace } = lecture;
  const lines = useMemo(() => shownLines(trace), [trace]);
  const row = step < replay.length ? rows.at(replay.line(step)) : undefined;
  const code =
    row &&
    lines
      .slice(row.first - 1, row.last)
      .map((line) => line.replace(/^\s+/, (space) => space.slice(row.indent)));
  return (
    <section aria-label={title}>
      <h2 className="label">
        {row ? `${title} · line ${row.first} in ${replay.function(step).name}` : title}
      </h2>
      {row?.kind === "rendered" ? (
        <Renderings renderings={row.passes.items[shownAt(row.passes, step)]!} notes />
      ) : (
        <div className="prose">
          {row?.kind === "code" ? (
            <CodeBlock code={code!.join("\n")} language="python" />
          ) : (
            <p className="none">{row ? "A hidden line." : "The end of the lecture."}</p>
          )}
        </div>
      )}
    </section>
  );
}
