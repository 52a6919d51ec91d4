/** What a course declares that it needs, read without installing anything. */
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { type Checkout, foldersUpward, nameIn, type PyProject, readToml } from "./checkout.js";
import { hashLocalPackage, type LocalPackage } from "./local-package.js";
import { readSavedText } from "./saved-text.js";

export interface Dependencies {
  /** The nearest folder, from the course upward, that declares any. */
  folder: string;
  lock: string | undefined;
  project: string | undefined;
  requirements: string | undefined;
  /** Whether lectures can import the project's own code only once it is installed. */
  installsProject: boolean;
  /** Whether there is nothing to install, as when the only dependency is lectrace. */
  empty: boolean;
  /** What pip needs besides `requirements`. Undefined if only uv can read the declaration. */
  forPip: string[] | undefined;
  /** Every file that uv will read. */
  files: string[];
  /** Changes when, and as far as can be told only when, something else would be installed. */
  fingerprint: string;
}

interface Lock {
  package?: { name?: string; source?: { path?: string; directory?: string; editable?: string } }[];
}

/** A requirement on lectrace, which the action brings itself. */
export const ON_LECTRACE = /^\s*lectrace(?![\w./-])/i;

export function readDependencies(checkout: Checkout): Dependencies | undefined {
  for (const folder of foldersUpward(checkout)) {
    const dependencies = declaredIn(checkout, folder);
    if (dependencies) return dependencies;
  }
  return undefined;
}

function declaredIn(checkout: Checkout, folder: string): Dependencies | undefined {
  const existing = (name: string) => [path.join(folder, name)].find((file) => fs.existsSync(file));
  const settings = readToml<PyProject>(checkout, path.join(folder, "pyproject.toml")) ?? {};
  const { project: table, tool } = settings;
  const lock = (table || tool?.uv) && existing("uv.lock");
  // A pyproject.toml that only configures tools declares nothing.
  const project = lock || table || tool?.poetry ? existing("pyproject.toml") : undefined;
  const requirements = existing("requirements.txt");
  if (!project && !requirements) return undefined;

  const installsProject = Boolean(
    project && settings["build-system"] && (folder !== checkout.course || existing("src")),
  );
  const listed = new RequirementFiles(folder);
  if (requirements) listed.read(requirements);
  const locked = lock ? readToml<Lock>(checkout, lock) : undefined;
  const local = [
    ...listed.local,
    ...(installsProject ? [{ path: folder, editable: true }] : []),
    ...(locked ? lockedPackages(locked, folder) : sourcePackages(settings, folder)),
  ];
  const uvSettings = existing("uv.toml");
  const facts = [
    [process.platform, process.arch, installsProject],
    [table?.dependencies, table?.["optional-dependencies"], tool?.uv, tool?.poetry, locked],
    table?.dynamic ? settings : null,
    uvSettings && readToml(checkout, uvSettings),
    [...listed.lines.values()],
    local.map((one) => [nameIn(checkout, one.path), hashLocalPackage(one, checkout.course)]),
  ];
  const named = [table?.dependencies ?? []]
    .flat()
    .map(String)
    .filter((line) => !ON_LECTRACE.test(line));
  const unlisted = Boolean(tool?.poetry) || [table?.dynamic].flat().includes("dependencies");
  const others = [
    ...named,
    ...[...listed.lines.values()].flat().filter((line) => !ON_LECTRACE.test(line)),
    ...(locked?.package ?? []).filter(({ name }) => name !== "lectrace" && name !== table?.name),
  ];
  return {
    empty: others.length === 0 && !installsProject && !unlisted,
    forPip: lock || tool?.uv || uvSettings || unlisted ? undefined : named,
    folder,
    lock,
    project,
    requirements,
    installsProject,
    files: [lock, existing("pyproject.toml"), uvSettings, ...listed.lines.keys()].filter(
      (file) => file !== undefined,
    ),
    fingerprint: createHash("sha256").update(JSON.stringify(facts)).digest("hex"),
  };
}

function lockedPackages(lock: Lock, folder: string): LocalPackage[] {
  return (lock.package ?? []).flatMap(({ source }) => {
    const place = source?.editable ?? source?.directory ?? source?.path;
    return place && place !== "."
      ? [{ path: path.resolve(folder, place), editable: Boolean(source?.editable) }]
      : [];
  });
}

function sourcePackages(settings: PyProject, folder: string): LocalPackage[] {
  const sources = Object.values(settings.tool?.uv?.sources ?? {}).flat() as {
    path?: unknown;
    editable?: unknown;
  }[];
  return sources.flatMap(({ path: place, editable }) =>
    typeof place === "string" ? [{ path: path.resolve(folder, place), editable: editable === true }] : [],
  );
}

/** A requirements file and those that it includes. */
class RequirementFiles {
  /** By file, without comments or spacing. */
  readonly lines = new Map<string, string[]>();
  readonly local: LocalPackage[] = [];

  constructor(private readonly workingFolder: string) {}

  read(file: string): void {
    const text = this.lines.has(file) ? undefined : readSavedText(file);
    if (text === undefined) return;
    const lines = text
      .replace(/(^|\s)#.*/g, "$1")
      .replaceAll("\\\n", " ")
      .split("\n")
      .map((line) => line.trim().replace(/\s+/g, " "))
      .filter(Boolean);
    this.lines.set(file, lines);
    for (const line of lines) {
      const included = /^(?:-[rc]|--requirement|--constraint)[ =]?(.+)/.exec(line)?.[1];
      if (included) this.read(path.resolve(path.dirname(file), included));
      else this.noteIfLocal(line);
    }
  }

  private noteIfLocal(line: string): void {
    const [, option, place = ""] =
      /^(?:(-e|--editable|-f|--find-links)[ =]?)?(?:[\w.-]+ ?@ ?)?(?:file:)?([^[;]*)/.exec(line)!;
    const file = path.resolve(this.workingFolder, place.trim());
    // A bare word names a package on the index, even if a folder has that name too.
    if ((option || /^\.|\/|\.(whl|zip|tar\.gz)$/.test(place.trim())) && fs.existsSync(file))
      this.local.push({ path: file, editable: option === "-e" || option === "--editable" });
  }
}
