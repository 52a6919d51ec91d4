/** A reader's edits, as the browser keeps them between visits. */
import { changesIn, type Sources } from "../model/editing/project.js";

export interface Draft {
  changes: Sources;
  /** The changes came from a link, and the reader has typed nothing since. */
  fromLink: boolean;
  /** The reader's own changes that Reset or a link has put aside. */
  earlier?: Sources;
  /** Stands for the lecture's text when the changes began. */
  base: number;
}

export function loadDraft(lecture: string, original: Sources): Draft {
  let stored: Partial<Draft> = {};
  try {
    stored = { ...JSON.parse(localStorage.getItem(keyOf(lecture)) ?? "{}") };
  } catch {
    // Without storage, or with something else in it, there are no edits.
  }
  const [changes, earlier] = [changesIn(stored.changes, original), changesIn(stored.earlier, original)];
  return {
    changes,
    fromLink: stored.fromLink === true && !isEmpty(changes),
    earlier: isEmpty(earlier) ? undefined : earlier,
    base: isEmpty(changes) ? fingerprint(original) : Number(stored.base),
  };
}

/** False if the browser would not keep it. */
export function saveDraft(lecture: string, draft: Draft): boolean {
  try {
    if (isEmpty(draft.changes) && !draft.earlier) localStorage.removeItem(keyOf(lecture));
    else localStorage.setItem(keyOf(lecture), JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

/** Other changes take the draft's place, and the reader's own are put aside. */
export function replaced(draft: Draft, changes: Sources, original: Sources, fromLink = false): Draft {
  const isOwn = !draft.fromLink && !isEmpty(draft.changes);
  const earlier = isOwn ? draft.changes : draft.earlier === changes ? undefined : draft.earlier;
  return { changes, fromLink, earlier, base: fingerprint(original) };
}

export function fingerprint(sources: Sources): number {
  let hash = 0;
  for (const character of JSON.stringify(sources)) hash = (Math.imul(hash, 31) + character.charCodeAt(0)) | 0;
  return hash;
}

export function isEmpty(changes: Sources): boolean {
  return Object.keys(changes).length === 0;
}

/** All of an account's courses on GitHub Pages have one origin, and so one storage. */
function keyOf(lecture: string): string {
  return `lectrace:edits:${location.pathname.replace(/index\.html$/, "")}:${lecture}`;
}
