import { useLayoutEffect, useRef } from "react";
import type { Problem } from "../model/editing/reply.js";
import { EditorView, moveTo, setProblems, stateFor } from "./codemirror.js";
import type { Place, Session } from "./session.js";

interface Props {
  session: Session;
  /** A new object moves the cursor there. Line 0 leaves it where it is. */
  place: Place;
  text: string;
  problems: Problem[];
}

/** One file of the draft. Each keeps its own cursor and history. */
export function Source({ session, place, text, problems }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const states = useRef(new Map<string, EditorView["state"]>());
  const { file } = place;

  useLayoutEffect(() => {
    const kept = states.current;
    // Text that comes from the session, as after Reset, is not typing.
    const onType = (typed: string) => typed !== session.textOf(file) && session.type(file, typed);
    const state = kept.get(file) ?? stateFor(session.textOf(file), onType);
    const editor = (view.current = new EditorView({ parent: host.current!, state }));
    return () => (kept.set(file, editor.state), editor.destroy());
  }, [session, file]);

  useLayoutEffect(() => {
    const editor = view.current!;
    const [before, after] = [editor.state.doc.toString(), session.textOf(file)];
    if (before !== after) editor.dispatch({ changes: smallestChange(before, after) });
  }, [session, file, text]);

  useLayoutEffect(() => {
    view.current!.dispatch({
      effects: setProblems.of(problems.filter((one) => one.file === file && one.line > 0)),
    });
  }, [problems, file]);

  useLayoutEffect(() => {
    if (place.line > 0) moveTo(view.current!, place.line);
    view.current!.focus();
  }, [place]);

  return <div className="source" ref={host} />;
}

/** So that the cursor and the scrolling stay where they are. */
function smallestChange(before: string, after: string) {
  const most = Math.min(before.length, after.length);
  let from = 0;
  while (from < most && before[from] === after[from]) from++;
  let end = 0;
  while (from + end < most && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from, to: before.length - end, insert: after.slice(from, after.length - end) };
}
