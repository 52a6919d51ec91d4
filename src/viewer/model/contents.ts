/** The course's lectures as a list: their names, their folders, and finding one. */
import type { SiteIndex } from "../../trace/format.js";
import { termsOf } from "./listing/search.js";

/** A lecture that is still being traced has no title yet. */
export interface Listed {
  id: string;
  title?: string;
}

/** A longer list than this is folded by folder, and can be narrowed by typing. */
export const SHORT_LIST = 30;

/** The title, with the lecture's path if another has the same. */
export function nameOf({ lectures }: SiteIndex, lecture: Listed & { title: string }): string {
  const { id, title } = lecture;
  return id !== title && hasNamesake(lectures, lecture) ? `${title} (${id})` : title;
}

export function hasNamesake(lectures: Listed[], { id, title }: Listed): boolean {
  return lectures.some((other) => other.title === title && other.id !== id);
}

/** Those whose title or path has all the words. */
export function named<Entry extends Listed>(lectures: Entry[], query: string): Entry[] {
  const terms = termsOf(query);
  return lectures.filter(({ id, title = "" }) => {
    const words = termsOf(`${title} ${id}`).join(" ");
    return terms.every((term) => words.includes(term));
  });
}

/** By their folders, cut to `depth` levels. The course's own folder is "". */
export function byFolder<Entry extends Listed>(lectures: Entry[], depth = Infinity): [string, Entry[]][] {
  const folders = new Map<string, Entry[]>();
  for (const entry of lectures) {
    const folder = entry.id.split("/").slice(0, -1).slice(0, depth).join("/");
    folders.set(folder, [...(folders.get(folder) ?? []), entry]);
  }
  return [...folders];
}

/** The outermost folders that divide a course, which may lie all in one. */
export function divisions<Entry extends Listed>(lectures: Entry[]): [string, Entry[]][] {
  const deepest = Math.max(...lectures.map(({ id }) => id.split("/").length));
  let depth = 1;
  while (depth < deepest && byFolder(lectures, depth).length < 2) depth++;
  return byFolder(lectures, depth);
}
