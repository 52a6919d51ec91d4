import { SearchIcon } from "lucide-preact";
import { type KeyboardEvent, useEffect, useMemo, useState } from "preact/compat";
import type { Address } from "../model/address.js";
import type { LectureEntry, SiteIndex } from "../../trace/format.js";
import { lineInView } from "../model/listing/files.js";
import { goToLine } from "../model/stepping/navigation.js";
import { excerpt, matches, type Passage, passagesOf, termsOf } from "../model/listing/search.js";
import { loadLecture } from "../state/site.js";
import { addressOf, getState, type Open, positionOf, visit } from "../state/store.js";
import { counted } from "../../trace/counts.js";
import { Dialog } from "./Dialog.js";
import { named, nameOf, SHORT_LIST } from "../model/contents.js";

const MOST_RESULTS = 60;
/** One by one, a course of hundreds would wait for the network, and be searched anew, hundreds of times. */
const READ_AT_ONCE = 12;

/** By trace file, whose name changes with its content. `null` if it could not be read. */
type Library = ReadonlyMap<string, Passage[] | null>;
let library: Library = new Map();

interface Result {
  /** Every second piece matched. */
  pieces: string[];
  code?: boolean;
  place: string;
  address: Address;
}

export function Search({
  index,
  open,
  onClose,
}: {
  index: SiteIndex;
  open: Open | undefined;
  onClose: () => void;
}) {
  const [query, setQuery] = useState("");
  const [chosen, setChosen] = useState(0);
  const entries = useMemo(
    () =>
      index.lectures.toSorted((a, b) => Number(b.id === open?.entry.id) - Number(a.id === open?.entry.id)),
    [index, open],
  );
  const read = useLibrary(entries, open);
  const { results, total } = useMemo(
    () => find(query, index, entries, read, open),
    [query, index, entries, read, open],
  );

  const go = ({ address }: Result): void => {
    onClose();
    visit(address);
  };
  const press = (event: KeyboardEvent): void => {
    const offset = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (offset && results.length > 0) setChosen((chosen + offset + results.length) % results.length);
    else if (event.key === "Enter" && results[chosen] && !event.isComposing) go(results[chosen]);
    else return;
    event.preventDefault();
  };
  const unread = entries.filter(({ trace }) => !read.has(trace)).length;
  const unreadable = entries.filter(({ trace }) => read.get(trace) === null).length;
  const status = [
    query.trim() ? counted(total, "result") : "Words, code, or the number of a line",
    total > results.length && `showing ${results.length}`,
    unread > 0 && `reading ${counted(unread, "lecture")}…`,
    unreadable > 0 && `${counted(unreadable, "lecture")} could not be read`,
  ];
  const field = (
    <>
      <SearchIcon aria-hidden />
      <input
        role="combobox"
        aria-label="Search the course"
        aria-controls="results"
        aria-expanded={results.length > 0}
        aria-activedescendant={results[chosen] && `result-${chosen}`}
        placeholder="Search the course"
        autoCapitalize="off"
        spellcheck={false}
        value={query}
        onChange={(event) => (setQuery(event.currentTarget.value), setChosen(0))}
        onKeyDown={press}
      />
    </>
  );
  return (
    <Dialog name="Search" heading={field} className="search" onClose={onClose}>
      <ul id="results" role="listbox" aria-label="Results" hidden={results.length === 0}>
        {results.map((result, at) => (
          <li
            key={at}
            id={`result-${at}`}
            role="option"
            aria-selected={at === chosen}
            ref={at === chosen ? keepInView : undefined}
            onClick={() => go(result)}
          >
            <span className={result.code ? "found-code" : "found-text"}>
              {result.pieces.map((piece, nth) => (nth % 2 ? <mark key={nth}>{piece}</mark> : piece))}
            </span>
            <small>{result.place}</small>
          </li>
        ))}
      </ul>
      <p role="status">{status.filter(Boolean).join(" · ")}</p>
    </Dialog>
  );
}

function keepInView(option: HTMLElement | null): void {
  option?.scrollIntoView({ block: "nearest" });
}

/** Reads the lectures a few at a time, and keeps only their words. */
function useLibrary(entries: LectureEntry[], open: Open | undefined): Library {
  const [read, setRead] = useState(library);
  useEffect(() => {
    let wanted = true;
    const readOne = async (entry: LectureEntry) => {
      const lecture =
        entry.trace === open?.entry.trace
          ? Promise.resolve(open.original ?? open.lecture)
          : loadLecture(entry);
      return [entry.trace, await lecture.then(passagesOf).catch(() => null)] as const;
    };
    void (async () => {
      const unread = entries.filter(({ trace }) => !library.get(trace));
      // The first is the open lecture, whose results need not wait for the network.
      for (let count = 1; wanted && unread.length > 0; count = READ_AT_ONCE) {
        const more = await Promise.all(unread.splice(0, count).map(readOne));
        setRead((library = new Map([...library, ...more])));
      }
    })();
    return () => void (wanted = false);
  }, [entries, open]);
  return useMemo(
    () => (open?.original ? new Map(read).set(open.entry.trace, passagesOf(open.lecture)) : read),
    [read, open],
  );
}

function find(
  query: string,
  index: SiteIndex,
  entries: LectureEntry[],
  read: Library,
  open: Open | undefined,
) {
  const results: Result[] = [];
  const line = Number(/^\s*:?(\d+)\s*$/.exec(query)?.[1]);
  const position = positionOf(getState().address);
  const sourceLine = open && lineInView(open.lecture, position, line);
  if (open && sourceLine) {
    const address = addressOf(open.entry.id, goToLine(open.lecture, position, sourceLine));
    results.push({ pieces: [`Go to line ${line}`], place: open.entry.title, address });
  }
  const terms = termsOf(query);
  // A short course has all its titles in view.
  const byName = terms.length > 0 && entries.length > SHORT_LIST ? named(entries, query) : [];
  let total = results.length + byName.length;
  for (const { id, title } of byName.slice(0, MOST_RESULTS / 2))
    results.push({ pieces: [title], place: id, address: addressOf(id) });
  for (const entry of terms.length > 0 ? entries : []) {
    const { id, trace } = entry;
    for (const passage of read.get(trace) ?? []) {
      if (!matches(passage, terms)) continue;
      total++;
      if (results.length >= MOST_RESULTS) continue;
      const place = `${nameOf(index, entry)} · ${passage.place}`;
      results.push({
        pieces: excerpt(passage, terms),
        code: passage.code,
        place,
        address: addressOf(id, passage.position),
      });
    }
  }
  return { results, total };
}
