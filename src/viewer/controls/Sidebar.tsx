import { CircleAlert } from "lucide-preact";
import { memo, type ReactNode, useState } from "preact/compat";
import { formatAddress } from "../model/address.js";
import type { SiteIndex } from "../../trace/format.js";
import { addressOf, type Open, type State, visit } from "../state/store.js";
import { onPlainClick } from "./clicks.js";
import { byFolder, divisions, hasNamesake, type Listed, named, SHORT_LIST } from "../model/contents.js";
import "./sidebar.css";

interface Props {
  index: SiteIndex;
  open: Open | undefined;
  chapter: number;
  live: State["live"];
}

export const Sidebar = memo(function Sidebar({ index, open, chapter, live }: Props) {
  const { pending = [], problems = [] } = live === "lost" ? {} : (live ?? {});
  const awaited = pending.filter(({ id }) => !index.lectures.some((entry) => entry.id === id));
  const all: (Listed & { error?: unknown })[] = [...index.lectures, ...awaited];
  const [query, setQuery] = useState("");
  const found = named(all, query);
  const folded = all.length > SHORT_LIST && !query.trim() ? divisions(all) : [];

  /** `within` is the folder whose name stands above already. */
  const list = (lectures: typeof all, within: string) =>
    byFolder(lectures).map(([folder, entries], _, folders) => (
      <div key={folder} className="folder">
        {folder !== within && (folders.length > 1 || all.length > lectures.length) && (
          <p className="label">{folder.slice(within ? within.length + 1 : 0).replaceAll("/", " / ")}</p>
        )}
        <ul>
          {entries.map(({ id, title, error }) => (
            <li key={id}>
              <Place id={id} current={id === open?.entry.id ? "page" : undefined}>
                <span>
                  {title ?? <em>{id}…</em>}
                  {title && hasNamesake(entries, { id, title }) && <small> {id.split("/").at(-1)}</small>}
                </span>
                {(error !== undefined || problems.some((problem) => problem.id === id)) && (
                  <CircleAlert role="img" aria-label="(has an error)" />
                )}
              </Place>
              {id === open?.entry.id && <Chapters open={open} chapter={chapter} />}
            </li>
          ))}
        </ul>
      </div>
    ));
  return (
    <nav className="sidebar" aria-label="Lectures">
      <p className="course">{index.title}</p>
      {all.length > SHORT_LIST && (
        <div className="find">
          <input
            type="search"
            aria-label="Find a lecture"
            placeholder="Find a lecture"
            autoCapitalize="off"
            spellcheck={false}
            value={query}
            onInput={(event) => setQuery(event.currentTarget.value)}
            onKeyDown={({ key, currentTarget }) =>
              key === "Enter" && currentTarget.closest("nav")!.querySelector("a")?.click()
            }
          />
        </div>
      )}
      {folded.length < 2
        ? list(found, "")
        : folded.map(([folder, entries]) =>
            folder ? (
              <details key={folder} open={entries.some(({ id }) => id === open?.entry.id)}>
                <summary>
                  {folder.replaceAll("/", " / ")} <small>{entries.length}</small>
                </summary>
                {list(entries, folder)}
              </details>
            ) : (
              list(entries, "")
            ),
          )}
      {query && found.length === 0 && <p className="label">No lecture has that name.</p>}
    </nav>
  );
});

function Chapters({ open: { entry, lecture }, chapter }: { open: Open; chapter: number }) {
  // An opening heading is the lecture's title, which stands just above.
  const opening = lecture.replay.outputs[0]?.step ?? 0;
  const listed = [...lecture.trace.chapters.entries()].filter(
    ([, { title, step }]) => step > opening || title !== entry.title,
  );
  if (listed.length === 0) return null;
  const top = Math.min(...listed.map(([, { level }]) => level));
  return (
    <ol className="chapters" aria-label="Chapters">
      {listed.map(([at, { title, step, level }]) => (
        <li key={at} style={{ "--depth": Math.min(2, level - top) }}>
          <Place
            id={entry.id}
            step={step}
            part={lecture.questions.has(step) ? 0 : undefined}
            current={at === chapter ? "location" : undefined}
          >
            {title}
          </Place>
        </li>
      ))}
    </ol>
  );
}

interface PlaceProps {
  id: string;
  step?: number;
  part?: number;
  current: "page" | "location" | undefined;
  children: ReactNode;
}

const Place = memo(function Place({ id, step, part, current, children }: PlaceProps) {
  return (
    <a
      href={formatAddress(addressOf(id, { step, part }))}
      aria-current={current}
      ref={current === "page" ? scrollTo : undefined}
      onClick={onPlainClick(() => visit(addressOf(id, { step, part })))}
    >
      {children}
    </a>
  );
});

/** Not `scrollIntoView`, which would also move where the Tab key starts from. */
function scrollTo(link: HTMLElement | null): void {
  // By the next frame, the link's folder and the phone's drawer have opened.
  requestAnimationFrame(() => {
    const list = link?.closest("nav");
    if (!link || !list) return;
    const share = (link.offsetTop - list.scrollTop) / list.clientHeight;
    if (share < 0.08 || share > 0.8) list.scrollTop = link.offsetTop - list.clientHeight / 3;
  });
}
