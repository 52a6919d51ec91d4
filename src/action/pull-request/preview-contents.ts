/** What goes into a preview: the changes, and as much of the rest as is cheap to store at every push. */
import type { LectureChange } from "../../trace/diff/change.js";
import type { ReviewData } from "../../trace/diff/review.js";
import type { LectureEntry } from "../../trace/format.js";
import type { Site } from "../building/site.js";

/** Of traces and media. The viewer comes on top. */
export const PREVIEW_MEGABYTES = 25;
const UNCHANGED_MEGABYTES = 2;

export interface Contents {
  /** In the course's order, each with only those of its media that are included. */
  lectures: LectureEntry[];
  /** Media of the base that the changes show. */
  earlierMedia: string[];
  review: ReviewData;
}

export function chooseContents(site: Site, base: Site | undefined, changes: ReviewData): Contents {
  const changed = new Set(changes.lectures.map(({ id }) => id));
  const included = new Set<string>();
  let room = PREVIEW_MEGABYTES * 1e6;
  const fits = (size: number) => size <= room && (room -= size) >= 0;
  /** Smallest first, so that one video does not crowd out many pictures. */
  const include = (names: string[], from = site) => {
    // Media are inlined as base64.
    const sizes = names.map((name) => ({
      name,
      size: from.sizeOf(name) * (name.startsWith("media/") ? 4 / 3 : 1),
    }));
    for (const { name, size } of sizes.sort((a, b) => a.size - b.size))
      if (!included.has(name) && fits(size)) included.add(name);
  };
  const includedOf = (lectures: LectureEntry[]) => lectures.filter(({ trace }) => included.has(trace));

  const wanted = site.index.lectures.filter(({ id }) => changed.has(id));
  include(wanted.map(({ trace }) => trace));
  const [oldMedia, newMedia] = [mediaOf(base?.index.lectures ?? []), mediaOf(site.index.lectures)];
  include(mediaOf(includedOf(wanted)).filter((name) => !oldMedia.includes(name)));
  const described = JSON.stringify(changes);
  const earlierMedia = oldMedia.filter((name) => described.includes(name));
  include(
    earlierMedia.filter((name) => !newMedia.includes(name)),
    base,
  );

  room = Math.min(room, UNCHANGED_MEGABYTES * 1e6);
  include(earlierMedia, base);
  const lectures = changes.lectures.map((lecture) => {
    const valuesBefore = base && valuesOf(base, lecture);
    return valuesBefore && fits(JSON.stringify(valuesBefore).length) ? { ...lecture, valuesBefore } : lecture;
  });
  include(mediaOf(includedOf(wanted)));
  include(site.index.lectures.map(({ trace }) => trace));
  include(mediaOf(includedOf(site.index.lectures)));

  const kept = (names: string[]) => names.filter((name) => included.has(name));
  return {
    // Without the files for editing, which a preview does not offer.
    lectures: includedOf(site.index.lectures).map(({ id, title, steps, trace, media, error }) => ({
      ...{ id, title, steps, trace, error },
      media: kept(media),
    })),
    earlierMedia: kept(earlierMedia),
    review: { ...changes, lectures },
  };
}

function mediaOf(lectures: LectureEntry[]): string[] {
  return [...new Set(lectures.flatMap(({ media }) => media))];
}

function valuesOf(base: Site, { id, renamedFrom, differences }: LectureChange) {
  const details = differences.flatMap((difference) => difference.details);
  if (!details.some(({ content }) => content?.before && "ref" in content.before)) return undefined;
  const { values, forms, changes } = base.trace(
    base.index.lectures.find((one) => one.id === (renamedFrom ?? id))!,
  );
  return { values, forms, changes };
}
