/** Links in a lecture's prose that lead to another lecture, or to a heading of this one. */
import { isNotebook } from "../../trace/locations.js";
import { findLecture, formatAddress } from "../model/address.js";
import { addressOf, getState, visit } from "../state/store.js";

export function connectLinks(root: HTMLElement): void {
  for (const link of root.querySelectorAll<HTMLAnchorElement>("a[href]")) {
    const href = link.getAttribute("href")!;
    const place = href.startsWith("#") ? headingOf(href) : lectureOf(href);
    if (place === null) {
      link.removeAttribute("href");
      link.title = `${href} is not part of this course.`;
    }
    if (!place) continue;
    link.href = formatAddress(addressOf(place.id, place));
    link.removeAttribute("target");
    link.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
      event.preventDefault();
      visit(addressOf(place.id, place));
    };
  }
}

interface Place {
  id: string;
  step?: number;
}

/** `null` for a notebook that is not published. Any other file may stand beside the site. */
function lectureOf(href: string): Place | null | undefined {
  const { index, open } = getState();
  if (!open || !/^(?!\/\/)[^:?#]+\.(ipynb|py)(#.*)?$/i.test(href)) return undefined;
  const from = open.lecture.trace.path.split("/").map(encodeURIComponent).join("/");
  const path = decoded(new URL(href, `file:///${from}`).pathname.slice(1));
  const entry = findLecture(index!.lectures, path);
  if (entry?.id === open.entry.id && href.includes("#"))
    return headingOf(href.slice(href.indexOf("#"))) ?? { id: entry.id };
  return entry ? { id: entry.id } : isNotebook(path) ? null : undefined;
}

/** Jupyter and GitHub both make a heading's anchor from its words. */
function headingOf(hash: string): Place | undefined {
  const { open } = getState();
  const words = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const chapter = open?.lecture.trace.chapters.find(({ title }) => words(title) === words(decoded(hash)));
  return chapter && !hash.startsWith("#/") ? { id: open!.entry.id, step: chapter.step } : undefined;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
