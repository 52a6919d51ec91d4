import fs from "node:fs";
import path from "node:path";
import * as tar from "tar";

/** Never remembers a file, so that a second name for it is stored as a copy. Pages and `unpack` refuse links. */
class NoLinks extends Map<`${number}:${number}`, string> {
  override set(): this {
    return this;
  }
}

/** The tar file that `actions/deploy-pages` expects: uncompressed, rooted at `.`, only readable files and folders. */
export function packSite(site: string, file: string): void {
  tar.create(
    {
      file,
      cwd: site,
      sync: true,
      strict: true,
      follow: true,
      linkCache: new NoLinks(),
      filter: (name) => !/^\.(?!$|nojekyll$)/.test(path.basename(name)),
      onWriteEntry: ({ stat }) => {
        if (stat) stat.mode = (stat.mode & ~0o7777) | (stat.isDirectory() ? 0o755 : 0o644);
      },
    },
    ["."],
  );
}

/** With the files' times, by which the builder tells what has gone unused. Links are left out. */
export function packFolder(folder: string, file: string): void {
  const filter = (name: string) => !fs.lstatSync(path.join(folder, name)).isSymbolicLink();
  tar.create(
    { file, cwd: folder, sync: true, strict: true, gzip: { level: 3 }, linkCache: new NoLinks(), filter },
    ["."],
  );
}

/** Unpacks an archive of unknown origin. One with a link, a device or a path that leaves `folder` is refused whole. */
export function unpack(file: string, folder: string): void {
  let intruder: string | undefined;
  tar.list({
    file,
    sync: true,
    strict: true,
    onReadEntry: ({ path: name, type }) => {
      const leaves = path.win32.parse(name).root !== "" || name.split(/[\\/]/).includes("..");
      if (leaves || (type !== "File" && type !== "Directory")) intruder ??= name;
    },
  });
  if (intruder !== undefined)
    throw new Error(
      `the archive holds ${JSON.stringify(intruder)}, which is not a plain file inside its folder`,
    );
  fs.mkdirSync(folder, { recursive: true });
  tar.extract({ file, cwd: folder, sync: true, strict: true, preserveOwner: false });
}
