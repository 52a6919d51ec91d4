import { useLayoutEffect, useRef } from "preact/compat";
import type { Problem } from "../model/editing/reply.js";
import { EditorView, moveTo, setProblems, stateFor } from "./codemirror.js";
import type { Place, Session } from "./session.js";

interface Props {
  session: Session;
  /** A new object moves the cursor there. Line 0 leaves it where it is. */
  place: Place;
  problems: Problem[];
}

/** One file of the draft. Each keeps its own cursor and history. */
export function Source({ session, place, problems }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const states = useRef(new Map<string, EditorView["state"]>());
  const { file } = place;

  useLayoutEffect(() => {
    const kept = states.current;
    const onType = (typed: string) => typed !== session.textOf(file) && session.type(file, typed);
    const state = kept.get(file) ?? stateFor(session.textOf(file), onType);
    const editor = (view.current = new EditorView({ parent: host.current!, state }));
    return () => (kept.set(file, editor.state), editor.destroy());
  }, [session, file]);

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
