import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Site } from "../../../src/action/building/site.js";
import { chooseContents } from "../../../src/action/pull-request/preview-contents.js";
import type { Detail } from "../../../src/trace/diff/change.js";
import { temporaryFolder } from "../../e2e/support/files.js";

/** Each lecture's trace and then its media, with their megabytes after the dash. */
function siteOf(lectures: Record<string, string[]>): Site {
  const entries = Object.entries(lectures).map(([id, [trace, ...media]]) => ({
    ...{ id, title: id, steps: 1, trace: `traces/${trace}` },
    media: media.map((name) => `media/${name}`),
  }));
  const names = entries.flatMap(({ trace, media }) => [trace, ...media]);
  const folder = temporaryFolder({
    "traces/index.json": JSON.stringify({ version: 2, title: "", digest: "", lectures: entries }),
    ...Object.fromEntries(names.map((name) => [name, ""])),
  });
  for (const name of names) fs.truncateSync(path.join(folder, name), Number(name.split("-")[1]) * 1e6);
  return new Site(folder);
}

function chosen(site: Site, base: Site, changed: string[], details: Detail[] = []) {
  const differences = [{ line: 1, details }];
  const changes = changed.map((id) => ({ id, title: id, functions: [], differences }));
  const { lectures, earlierMedia } = chooseContents(site, base, { settings: [], lectures: changes });
  return [...lectures.flatMap(({ id, media }) => [id, ...media]), ...earlierMedia];
}

test("both versions of a changed video are included, and of the rest only what is small", () => {
  const others = { small: ["s-0.5", "dot-0.1", "film-15"], long: ["l-3"] };
  const base = siteOf({ edited: ["a-1", "old-5", "film-15"], ...others });
  const site = siteOf({ edited: ["b-1", "new-5", "film-15"], ...others });
  const content = { before: { rendering: { type: "video" as const, src: "media/old-5" } } };
  expect(chosen(site, base, ["edited"], [{ subject: "video", content }])).toEqual([
    ...["edited", "media/new-5"],
    ...["small", "media/dot-0.1"],
    "media/old-5",
  ]);
});

test("past 25 MB, a lecture does without its new video, and a trace that is too large is left out", () => {
  const site = siteOf({ film: ["f-1", "film-20"], long: ["l-30"] });
  expect(chosen(site, siteOf({}), ["film", "long"])).toEqual(["film"]);
});
