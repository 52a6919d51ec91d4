/** Where a course's Python settings are found. */
import path from "node:path";
import { parse, TomlError } from "smol-toml";
import { readSavedText } from "./saved-text.js";

/** A copy of the repository: the workspace, or the base of a pull request. */
export interface Checkout {
  root: string;
  /** The course's folder, absolute. */
  course: string;
}

/** The course's folder and then each one above it, as far as the repository's root. */
export function foldersUpward({ root, course }: Checkout): string[] {
  const folders = [course];
  for (let folder = course; folder !== root && folder !== path.dirname(folder);)
    folders.push((folder = path.dirname(folder)));
  return folders;
}

/** A file as messages name it. */
export function nameIn(checkout: Checkout, file: string): string {
  return path.relative(checkout.root, file).replaceAll(path.sep, "/");
}

export function readToml<T>(checkout: Checkout, file: string): T | undefined {
  const text = readSavedText(file);
  try {
    return text === undefined ? undefined : (parse(text) as T);
  } catch (cause) {
    if (!(cause instanceof TomlError)) throw cause;
    throw new Error(`${nameIn(checkout, file)}:${cause.line}: ${cause.message.trim()}\nCorrect that line.`, {
      cause,
    });
  }
}

export interface PyProject {
  project?: {
    name?: unknown;
    "requires-python"?: unknown;
    dependencies?: unknown;
    "optional-dependencies"?: unknown;
    dynamic?: unknown;
  };
  "build-system"?: unknown;
  "dependency-groups"?: Record<string, unknown>;
  tool?: { uv?: UvSettings; poetry?: unknown };
}

/** `[tool.uv]`, or all of `uv.toml`. */
export interface UvSettings {
  sources?: Record<string, unknown>;
  index?: unknown;
  pip?: object;
  "default-groups"?: unknown;
  "dev-dependencies"?: unknown;
  "required-version"?: unknown;
}
