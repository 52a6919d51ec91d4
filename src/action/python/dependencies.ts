/** What a course declares that it needs, read without installing anything. */
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import {
  type Checkout,
  foldersUpward,
  nameIn,
  type PyProject,
  readToml,
  type UvSettings,
} from "./checkout.js";
import { defaultGroups, type Groups, normalise } from "./groups.js";
import { hashLocalPackage, type LocalPackage } from "./local-package.js";
import { readSavedText } from "./saved-text.js";

export interface Dependencies {
  /** The nearest folder, from the course upward, that declares any. */
  folder: string;
  name: string | undefined;
  lock: string | undefined;
  project: string | undefined;
  requirements: string | undefined;
  /** False for a `project` file that has only dependency groups. */
  describesProject: boolean;
  groups: Groups;
  /** The requirements that the course itself lists, in all its files. */
  declared: string[];
  /** Whether it lists `lectrace[notebooks]`, which `declared` leaves out. */
  asksForIPython: boolean;
  /** Whether the course says where packages come from, or which build of torch it wants. */
  choosesTorch: boolean;
  /** `required-version`. */
  uvVersion: string | undefined;
  /** Whether lectures can import the project's own code only once it is installed. */
  installsProject: boolean;
  /** Whether there is nothing to install, as when the only dependency is lectrace. */
  empty: boolean;
  /** What pip needs besides `requirements` and `groups`. Undefined if only uv can read the declaration. */
  forPip: string[] | undefined;
  /** Every file that uv will read. */
  files: string[];
  /** Changes when, and as far as can be told only when, something else would be installed. */
  fingerprint: string;
}

interface Lock {
  package?: {
    name?: string;
    source?: { registry?: string; path?: string; directory?: string; editable?: string };
  }[];
}

/** A requirement on lectrace, which the action brings itself. */
export const ON_LECTRACE = /^\s*(lectrace(?![\w./-])|git\+\S+\/lectrace\/action(\.git)?(?![\w./-]))/i;

const ON_NOTEBOOKS = /^\s*lectrace\s*\[[^\]]*\bnotebooks\b/i;
const NAMES_INDEX = /^(-[if]|--(extra-)?index-url|--find-links|--no-index)/;
const INDEX_SETTINGS = ["index-url", "extra-index-url", "find-links", "no-index", "torch-backend"];

/** The package that a requirement is on. */
export function nameOf(requirement: string): string {
  return normalise(/^\s*([\w.-]*)/.exec(requirement)![1]);
}

/** `chosen` is the input `requirements`, which takes the place of `requirements.txt`. */
export function readDependencies(checkout: Checkout, chosen?: string): Dependencies | undefined {
  const folders = foldersUpward(checkout);
  const home = chosen && folders.find((folder) => readSavedText(path.resolve(folder, chosen)) !== undefined);
  if (home) {
    const project = folders.find((folder) => declaredIn(checkout, folder, undefined, false)) ?? home;
    return declaredIn(checkout, project, path.resolve(home, chosen), true);
  }
  // Groups alone, as of tools, do not hide the dependencies in a folder above.
  for (const groupsCount of [false, true]) {
    for (const folder of folders) {
      const requirements = [path.join(folder, "requirements.txt")].find((file) => fs.existsSync(file));
      const dependencies = declaredIn(checkout, folder, requirements, groupsCount || Boolean(requirements));
      if (dependencies) return dependencies;
    }
  }
  return undefined;
}

export function checkRequirementsInput(checkout: Checkout, chosen: string): void {
  if (foldersUpward(checkout).some((folder) => readSavedText(path.resolve(folder, chosen)) !== undefined))
    return;
  throw new Error(
    `The input "requirements" is ${JSON.stringify(chosen)}, but neither the course's folder nor one above it has ` +
      "such a file. Check its spelling and letter case, and that it is committed.",
  );
}

function declaredIn(
  checkout: Checkout,
  folder: string,
  requirements: string | undefined,
  groupsCount: boolean,
): Dependencies | undefined {
  const existing = (name: string) => [path.join(folder, name)].find((file) => fs.existsSync(file));
  const written = readToml<PyProject>(checkout, path.join(folder, "pyproject.toml")) ?? {};
  // A course in lectrace's own repository, such as the examples, needs nothing of that.
  const settings = written.project?.name === "lectrace" ? {} : written;
  const { project: table, tool } = settings;
  const all = defaultGroups(settings);
  const groups = { ...all, requirements: all.requirements.filter((line) => !ON_LECTRACE.test(line)) };
  const hasGroups = groupsCount && groups.requirements.length > 0;
  const lock = table || tool?.uv || hasGroups ? existing("uv.lock") : undefined;
  // A pyproject.toml that only configures tools declares nothing.
  const describesProject = Boolean(lock || table || tool?.poetry);
  const project = describesProject || hasGroups ? existing("pyproject.toml") : undefined;
  if (!project && !requirements) return undefined;

  const installsProject = Boolean(
    describesProject && settings["build-system"] && (folder !== checkout.course || existing("src")),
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
  const uv = [uvSettings ? readToml<UvSettings>(checkout, uvSettings) : undefined, tool?.uv];
  const lines = [...listed.lines.values()].flat();
  const facts = [
    [process.platform, process.arch, installsProject, groups],
    [table?.dependencies, table?.["optional-dependencies"], tool?.uv, tool?.poetry, locked],
    table?.dynamic ? settings : null,
    uv[0],
    [...listed.lines.values()],
    local.map((one) => [nameIn(checkout, one.path), hashLocalPackage(one, checkout.course)]),
  ];
  const named = [table?.dependencies ?? []]
    .flat()
    .map(String)
    .filter((line) => !ON_LECTRACE.test(line));
  const unlisted = Boolean(tool?.poetry) || [table?.dynamic].flat().includes("dependencies");
  const declared = [...named, ...groups.requirements, ...lines.filter((line) => !ON_LECTRACE.test(line))];
  const othersLocked = locked?.package?.some(({ name }) => name !== "lectrace" && name !== table?.name);
  return {
    name: table?.name === undefined ? undefined : normalise(table.name),
    describesProject,
    groups,
    declared,
    asksForIPython: [table?.dependencies, all.requirements, lines]
      .flat()
      .some((line) => ON_NOTEBOOKS.test(String(line))),
    choosesTorch:
      lines.some((line) => NAMES_INDEX.test(line)) || uv.some(choosesTorch) || locksOwnTorch(locked),
    uvVersion: requiredUv(checkout, folder),
    empty: declared.length === 0 && !othersLocked && !installsProject && !unlisted,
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

function choosesTorch(settings: UvSettings = {}): boolean {
  // An explicit index serves only the packages whose sources name it.
  const indexes = [settings.index ?? []].flat() as { explicit?: unknown }[];
  return (
    indexes.some(({ explicit }) => !explicit) ||
    Object.keys(settings.sources ?? {}).some((name) => normalise(name) === "torch") ||
    [settings, settings.pip ?? {}].some((table) => INDEX_SETTINGS.some((name) => name in table))
  );
}

function locksOwnTorch(lock: Lock | undefined): boolean {
  return (lock?.package ?? []).some(
    ({ name, source }) => name === "torch" && /pytorch/.test(source?.registry ?? ""),
  );
}

/** uv obeys the nearest file that has settings for it. */
function requiredUv({ root }: Checkout, start: string): string | undefined {
  const checkout = { root, course: start };
  for (const folder of foldersUpward(checkout)) {
    const settings =
      readToml<UvSettings>(checkout, path.join(folder, "uv.toml")) ??
      readToml<PyProject>(checkout, path.join(folder, "pyproject.toml"))?.tool?.uv;
    if (settings) return settings["required-version"]?.toString();
  }
  return undefined;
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
