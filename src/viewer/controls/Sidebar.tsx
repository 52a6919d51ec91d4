import { CircleAlert } from "lucide-preact";
import { memo, type ReactNode } from "preact/compat";
import { formatAddress } from "../model/address.js";
import type { SiteIndex } from "../../trace/format.js";
import { addressOf, type Open, type State, visit } from "../state/store.js";
import { onPlainClick } from "./clicks.js";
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
  const folders = new Map<string, { id: string; title?: string; error?: unknown }[]>();
  for (const entry of [...index.lectures, ...awaited]) {
    const folder = entry.id.slice(0, Math.max(0, entry.id.lastIndexOf("/")));
    folders.set(folder, [...(folders.get(folder) ?? []), entry]);
  }
  return (
    <nav className="sidebar" aria-label="Lectures">
      <p className="course">{index.title}</p>
      {[...folders].map(([folder, entries]) => (
        <div key={folder} className="folder">
          {folder && folders.size > 1 && <p className="label">{folder.replaceAll("/", " / ")}</p>}
          <ul>
            {entries.map(({ id, title, error }) => (
              <li key={id}>
                <Place id={id} current={id === open?.entry.id ? "page" : undefined}>
                  {title ?? <em>{id}…</em>}
                  {(error !== undefined || problems.some((problem) => problem.id === id)) && (
                    <CircleAlert role="img" aria-label="(has an error)" />
                  )}
                </Place>
                {id === open?.entry.id && <Chapters open={open} chapter={chapter} />}
              </li>
            ))}
          </ul>
        </div>
      ))}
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
  const list = link?.closest("nav");
  if (link && list && link.offsetTop > list.scrollTop + list.clientHeight * 0.8)
    list.scrollTop = link.offsetTop - list.clientHeight / 3;
}
