/** What to say when GitHub has no more room for artifacts or caches. */
import { messageOf } from "../errors.js";

export const ARTIFACTS_FULL =
  "The account's artifact storage is full. Delete old artifacts from their runs under the Actions tab, or raise the " +
  'budget for Actions in the billing settings. GitHub may take 12 hours to notice. "preview: false" stores less.';

export const CACHE_FULL =
  "The repository's cache storage is full. Delete entries under Actions > Caches, or raise its limit or budget.";

/** The services say so only in words, which have changed over time. */
export function isStorageFull(error: unknown): boolean {
  return /quota|insufficient usage|budget|storage.{0,20}(limit|full)|data cap/i.test(messageOf(error));
}

/** Why an artifact could not be uploaded, and what to do about it. */
export function uploadProblem(error: unknown, otherwise: string): string {
  return `${messageOf(error)}\n${isStorageFull(error) ? ARTIFACTS_FULL : otherwise}`;
}
