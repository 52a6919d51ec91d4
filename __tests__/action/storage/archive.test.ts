import fs from "node:fs";
import path from "node:path";
import * as tar from "tar";
import { expect, test } from "vitest";
import { packSite, unpack } from "../../../src/action/storage/archive.js";
import { archiveOf } from "../../e2e/support/archives.js";
import { temporaryFolder } from "../../e2e/support/files.js";

test.runIf(process.platform !== "win32")(
  "a site is packed as readable files, without links or hidden files",
  () => {
    const folder = temporaryFolder({
      "site/a": "A",
      "site/.nojekyll": "",
      "site/.git/config": "",
      "site/media/.env": "",
    });
    const site = path.join(folder, "site");
    fs.chmodSync(path.join(site, "a"), 0o600);
    fs.linkSync(path.join(site, "a"), path.join(site, "hard"));
    fs.symlinkSync("a", path.join(site, "soft"));
    const file = path.join(folder, "artifact.tar");
    packSite(site, file);

    const entries: string[] = [];
    tar.list({
      file,
      sync: true,
      onReadEntry: (entry) =>
        entries.push(`${entry.path} ${entry.type} ${entry.mode!.toString(8)} ${entry.size}`),
    });
    expect(entries.sort()).toEqual([
      "./ Directory 755 0",
      "./.nojekyll File 644 0",
      "./a File 644 1",
      "./hard File 644 1",
      "./media/ Directory 755 0",
      "./soft File 644 1",
    ]);
  },
);

test("a header holds no access time where a strict reader expects the start of a path", () => {
  const folder = temporaryFolder({ "site/a": "" });
  packSite(path.join(folder, "site"), path.join(folder, "artifact.tar"));
  const archive = fs.readFileSync(path.join(folder, "artifact.tar"));
  for (const header of [0, 512])
    expect(archive.subarray(header + 345, header + 500)).toEqual(Buffer.alloc(155));
});

test.each<tar.HeaderData>([
  { path: "../outside" },
  { path: "a/../../outside" },
  { path: "..\\outside" },
  { path: "C:outside" },
  { path: "link", type: "SymbolicLink", linkpath: ".." },
  { path: "link", type: "Link", linkpath: "../archive" },
  { path: "pipe", type: "FIFO" },
])("an archive with %j is refused whole", (entry) => {
  const folder = temporaryFolder({ archive: archiveOf({ path: "harmless" }, entry) });
  expect(() => unpack(path.join(folder, "archive"), path.join(folder, "inside"))).toThrow(
    "not a plain file inside",
  );
  expect(fs.readdirSync(folder)).toEqual(["archive"]);
});
