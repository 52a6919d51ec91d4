import { ChevronLeft, ChevronRight, Maximize2, PanelBottomClose } from "lucide-preact";
import { useCallback, useLayoutEffect, useMemo, useState } from "preact/compat";
import { REVIEW_ELEMENT, type ReviewData } from "../../trace/diff/review.js";
import { ValueStore } from "../../trace/values/store.js";
import { Boundary } from "../Boundary.js";
import { IconButton } from "../controls/IconButton.js";
import { TextsTrace } from "../maths/Maths.js";
import { readAddress } from "../state/address-bar.js";
import { addressOf, getState, show, type State } from "../state/store.js";
import { type Change, changeAt, listChanges } from "./changes.js";
import { Comparison } from "./Comparison.js";
import "./review.css";

const KEYS = { previous: ",", next: "." };
/** Read before the viewer fills in the first lecture. A preview is one script, so this runs at the start. */
const OPENED_AT = readAddress();

/** Walks through a pull request's changes, and takes the lecture to each. */
export default function Review({ state }: { state: State }) {
  const changes = useMemo(readChanges, []);
  const [current, setCurrent] = useState(() => changeAt(changes, OPENED_AT));
  const [size, setSize] = useState<"hidden" | "usual" | "large">("usual");
  const change = changes[current];
  const compares = changes.some(({ rows }) => rows.length > 0);
  const go = useCallback(
    (to: number) => {
      if (!changes[to]) return;
      setCurrent(to);
      showInLecture(changes[to]);
    },
    [changes],
  );

  const loaded = state.index !== undefined;
  useLayoutEffect(() => {
    if (loaded && OPENED_AT.trace === undefined) go(0);
  }, [loaded, go]);
  useLayoutEffect(() => {
    const press = (event: KeyboardEvent) => {
      const typing = (event.target as Element).closest?.("dialog, input, textarea, [contenteditable]");
      if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key === KEYS.next) go(current + 1);
      if (event.key === KEYS.previous) go(current - 1);
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, [current, go]);

  const move = (name: string, to: number, key: string) => ({
    className: "review-move",
    "aria-label": name,
    "aria-keyshortcuts": key,
    "aria-disabled": !changes[to],
    title: `${name} (${key})`,
    onClick: () => go(to),
  });
  const resize = (name: string, to: typeof size) => ({
    binding: { name, keys: [] },
    "aria-pressed": size === to,
    onClick: () => setSize(size === to ? "usual" : to),
  });
  if (!change) {
    return (
      <section className="review" aria-label="Changes">
        <p className="review-bar">This pull request changes nothing that the lectures show.</p>
      </section>
    );
  }
  return (
    <section className={`review ${compares ? size : ""}`} aria-label="Changes">
      <div className="review-bar">
        <button {...move("Previous change", current - 1, KEYS.previous)}>
          <ChevronLeft aria-hidden /> <span>Previous change</span>
        </button>
        <button {...move("Next change", current + 1, KEYS.next)}>
          <span>Next change</span> <ChevronRight aria-hidden />
        </button>
        <button className="review-count" title="Show this change in the lecture" onClick={() => go(current)}>
          <span aria-live="polite">
            Change {current + 1} of {changes.length}
          </span>
        </button>
        <select
          aria-label="Change"
          value={current}
          onChange={(event) => go(Number(event.currentTarget.value))}
        >
          {changes.map(({ lecture, title }, at) => (
            <option key={at} value={at}>
              {lecture ? `${lecture.title} · ${title}` : title}
            </option>
          ))}
        </select>
        {compares && <IconButton icon={Maximize2} {...resize("Enlarge the comparison", "large")} />}
        <IconButton icon={PanelBottomClose} {...resize("Hide the comparison", "hidden")} />
      </div>
      {size !== "hidden" && (
        <Boundary what="This change" subject={change}>
          <ChangeView key={current} change={change} state={state} />
        </Boundary>
      )}
    </section>
  );
}

function ChangeView({
  change: { lecture, rows, remark },
  state: { open },
}: {
  change: Change;
  state: State;
}) {
  const before = useMemo(() => lecture?.valuesBefore && new ValueStore(lecture.valuesBefore), [lecture]);
  const changed = open?.entry.id === lecture?.id ? open?.lecture : undefined;
  return (
    <div className="review-body" role="group" aria-label="Comparison" tabIndex={0}>
      {rows.length > 0 && (
        <div className="review-columns" aria-hidden>
          <span className="label before">Before</span>
          <span className="label after">After</span>
        </div>
      )}
      <TextsTrace.Provider value={changed?.trace}>
        {rows.map((row, at) => (
          <Comparison key={at} row={row} before={before} after={changed?.replay.values} />
        ))}
      </TextsTrace.Provider>
      {remark && <p className="review-remark">{remark}</p>}
    </div>
  );
}

function readChanges(): Change[] {
  return listChanges(JSON.parse(document.getElementById(REVIEW_ELEMENT)!.textContent) as ReviewData);
}

/** A lecture that was removed, or is too large for the preview, has no page to show. */
function showInLecture({ lecture, step, line }: Change): void {
  if (lecture && getState().index?.lectures.some(({ id }) => id === lecture.id))
    show(addressOf(lecture.id, { step, line }));
}
