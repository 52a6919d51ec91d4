import { useMemo } from "preact/compat";
import { Markdown } from "../markdown/Markdown.js";
import type { Lecture } from "../model/lecture.js";
import { scriptOf } from "../model/presenter/notes.js";

/** The speaker's script, on paper: each chapter with its steps, its notes and the answers to its questions. */
export function Script({ lecture }: { lecture: Lecture }) {
  const chapters = useMemo(() => scriptOf(lecture), [lecture]);
  return (
    <article className="script prose">
      <h1>{lecture.trace.title}</h1>
      {lecture.trace.notes === "omitted" && <p>This course is built without its notes.</p>}
      {chapters.map(({ title, from, to, entries }) => (
        <section key={from}>
          <h2>
            {title} <small>{to > from ? `Steps ${from} to ${to}` : `Step ${from}`}</small>
          </h2>
          {entries.map(({ step, cue, note, answer }, at) => (
            <div key={at} className="entry">
              <span className="label">Step {step}</span>
              <div>
                {cue && <p className="cue">{cue}</p>}
                {note === undefined ? (
                  <p>
                    Ask for a prediction. Answer: <samp>{answer}</samp>
                  </p>
                ) : (
                  <Markdown text={note} />
                )}
              </div>
            </div>
          ))}
        </section>
      ))}
    </article>
  );
}
