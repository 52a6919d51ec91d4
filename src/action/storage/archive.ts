import fs from "node:fs";
import path from "node:path";
import * as tar from "tar";

/** Never remembers a file, so that a second name for it is stored as a copy. Pages and `unpack` refuse links. */
class NoLinks extends Map<`${number}:${number}`, string> {
  override set(): this {
    return this;
  }
}

/** Hidden files are not, but for the two that the web and Pages give a meaning. */
export function isPublished(name: string): boolean {
  return name.split("/").every((part) => !/^\.(?!$|nojekyll$|well-known$)/.test(part));
}

/** With forward slashes. Links are left out. */
export function filesIn(folder: string): string[] {
  return fs
    .readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)).replaceAll(path.sep, "/"));
}

/** Without `portable`, access times go where a strict reader, such as that of Pages, expects the start of a path. */
const PORTABLE = { sync: true, strict: true, portable: true } as const;

const PUBLIC: tar.TarOptionsWithAliasesSync = {
  ...PORTABLE,
  follow: true,
  linkCache: new NoLinks(),
  onWriteEntry: ({ stat }) => {
    if (stat) stat.mode = (stat.mode & ~0o7777) | (stat.isDirectory() ? 0o755 : 0o644);
  },
};

/** The tar file that `actions/deploy-pages` expects: uncompressed, rooted at `.`, only readable files and folders. */
export function packSite(site: string, file: string, except?: string): void {
  const filter = (name: string) => isPublished(name) && path.resolve(site, name) !== except;
  tar.create({ ...PUBLIC, file, cwd: site, filter }, ["."]);
}

/** Adds a file of `folder` at the root of a packed site. */
export function addToSite(file: string, folder: string, name: string): void {
  tar.replace({ ...PUBLIC, file, cwd: folder }, [`./${name}`]);
}

/** With the files' times, by which the builder tells what has gone unused. */
export function packFiles(folder: string, names: string[], file: string): void {
  const options = { ...PORTABLE, file, cwd: folder, gzip: { level: 3 }, linkCache: new NoLinks() };
  tar.create(
    options,
    names.map((name) => `./${name}`),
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
