/**
 * A reader's drafts of one lecture, as the browser keeps them between visits. Several tabs share them. So every
 * save reads the list afresh, and takes out only the very drafts that it names, as this tab last saw them.
 */
import { isText, objectWith, recordOf } from "../../trace/json-checks.js";
import type { Sources } from "../model/editing/project.js";

export interface Draft {
  /** It may hold a file that the lecture no longer has. */
  changes: Sources;
  /** The changes came from a link, and the reader has typed nothing since. */
  fromLink: boolean;
  /** Stands for the lecture's text when the changes began. */
  base: number;
  /** When the reader last typed in it, in milliseconds. Release 1.3.0 did not store this. */
  time?: number;
}

const isDraft = objectWith<Pick<Draft, "changes">>({ changes: recordOf(isText) });

/** By lecture: the list that the browser would not store, and what it had stored by then. */
const refused = new Map<string, { drafts: Draft[]; stored: Draft[] }>();

addEventListener("beforeunload", (event) => {
  if (![...refused.keys()].every(areSaved)) event.preventDefault();
});

/** The first is the one that was open last. */
export function loadDrafts(lecture: string): Draft[] {
  const [stored, held] = [storedDrafts(lecture), refused.get(lecture)];
  return held ? [...held.drafts, ...without(stored, held.stored)] : stored;
}

/** Puts `open` first and `aside` after it, and takes `dropped` out. Gives all but `open`. */
export function saveDrafts(
  lecture: string,
  open: Draft,
  { aside, dropped }: { aside?: Draft; dropped?: Draft },
): Draft[] {
  const rest = without(loadDrafts(lecture), [open, aside, dropped]);
  const others = (aside ? [aside, ...rest] : rest).filter(isOwn);
  const drafts = [open, ...others];
  try {
    if (drafts.every(({ changes }) => isEmpty(changes))) localStorage.removeItem(keyOf("drafts", lecture));
    else localStorage.setItem(keyOf("drafts", lecture), JSON.stringify(drafts));
    localStorage.removeItem(keyOf("edits", lecture));
    refused.delete(lecture);
  } catch {
    refused.set(lecture, { drafts, stored: storedDrafts(lecture) });
  }
  return others;
}

/** False if some of the reader's work would go with the page. */
export function areSaved(lecture: string): boolean {
  const held = refused.get(lecture);
  return !held || !without(held.drafts, held.stored).some(isOwn);
}

/** Whether it holds any of the reader's work. A link's code can be had from the link again. */
export function isOwn({ changes, fromLink }: Draft): boolean {
  return !fromLink && !isEmpty(changes);
}

export function fingerprint(sources: Sources): number {
  let hash = 0;
  for (const character of JSON.stringify(sources)) hash = (Math.imul(hash, 31) + character.charCodeAt(0)) | 0;
  return hash;
}

export function isEmpty(changes: Sources): boolean {
  return Object.keys(changes).length === 0;
}

function storedDrafts(lecture: string): Draft[] {
  // Release 1.3.0 kept one draft, and the changes that it had replaced. A tab may still be running that release.
  const { earlier, ...latest } = { ...read(keyOf("edits", lecture)) } as Partial<Draft> & {
    earlier?: Sources;
  };
  const old = [latest, { changes: earlier, fromLink: false, base: latest.base }];
  return [...old, read(keyOf("drafts", lecture))].flat().filter(isDraft) as Draft[];
}

function read(key: string): object | undefined {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "");
  } catch {
    // Without storage, or with something else in it, there are no drafts.
    return undefined;
  }
}

function without(drafts: Draft[], unwanted: (Draft | undefined)[]): Draft[] {
  const texts = unwanted.map((draft) => JSON.stringify(draft));
  return drafts.filter((draft) => !texts.includes(JSON.stringify(draft)));
}

/** All of an account's courses on GitHub Pages have one origin, and so one storage. */
function keyOf(kind: "drafts" | "edits", lecture: string): string {
  return `lectrace:${kind}:${location.pathname.replace(/index\.html$/, "")}:${lecture}`;
}
