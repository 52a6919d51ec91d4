/** Which Python a course asks for. */
import { inc, satisfies, validRange } from "@renovatebot/pep440";
import path from "node:path";
import { type Checkout, foldersUpward, nameIn, type PyProject, readToml } from "./checkout.js";
import { readSavedText } from "./saved-text.js";

const SUPPORTED = ">=3.11";
/** Far enough ahead that no release is refused as impossible. */
const LAST_SERIES = 40;

export interface VersionRequest {
  /** PEP 440, and never older than lectrace supports. */
  range: string;
  /** Who asked for what, in words. */
  origin: string;
}

export const ANY_VERSION: VersionRequest = { range: SUPPORTED, origin: `lectrace needs ${SUPPORTED}` };

export function requestedVersion(checkout: Checkout, input: string | undefined): VersionRequest {
  if (input) return parseRequest(input, 'The input "python-version"');
  const folders = foldersUpward(checkout);
  for (const file of folders.map((folder) => path.join(folder, ".python-version"))) {
    // pyenv allows comments and several versions, of which the first is the default.
    const first = readSavedText(file)?.replace(/#.*/g, "").trim().split("\n")[0]?.trim();
    if (first && first.toLowerCase() !== "system") return parseRequest(first, nameIn(checkout, file));
  }
  for (const file of folders.map((folder) => path.join(folder, "pyproject.toml"))) {
    const range = readToml<PyProject>(checkout, file)?.project?.["requires-python"];
    if (range) return parseRequest(String(range), `requires-python in ${nameIn(checkout, file)}`);
  }
  return ANY_VERSION;
}

export function accepts({ range }: VersionRequest, version: string): boolean {
  return satisfies(version, range, { prereleases: true });
}

/** The `X.Y` series that could satisfy a request. */
export function seriesFor(request: VersionRequest): string[] {
  // A range that holds any version of a series holds its first, one that the range names, or the next after that.
  const named = request.range.match(/\d+\.\d+(\.\d+)?((a|b|rc)\d+)?/g) ?? [];
  const next = named.map((version) => inc(version, "patch")!);
  const firsts = Array.from({ length: LAST_SERIES - 10 }, (_, offset) => `3.${LAST_SERIES - offset}.0`);
  return [
    ...new Set([...firsts, ...named, ...next].filter((version) => accepts(request, version)).map(seriesOf)),
  ];
}

export function seriesOf(version: string): string {
  return /^\d+\.\d+/.exec(version)![0];
}

function parseRequest(written: string, source: string): VersionRequest {
  const origin = `${source} asks for ${JSON.stringify(written)}`;
  const range = toRange(written);
  if (!range)
    throw new Error(`${origin}. Expected a CPython version such as 3.13 or a range such as >=3.12.`);
  const request = { range: `${range},${SUPPORTED}`, origin };
  if (seriesFor(request).length === 0)
    throw new Error(`${origin}, but lectrace needs Python 3.11 or later. Ask for a later version.`);
  return request;
}

function toRange(written: string): string | undefined {
  const text = written
    .toLowerCase()
    .replace(/^(["'])(.*)\1$/, "$2")
    .replace(/^(c?python|v)[-@ ]*/, "")
    .replace(/-(linux|macos|windows)-.*/, "")
    .replace(/(?<=[\d*])\s+(?=[<>=!~])/g, ",")
    .replace(/\s+/g, "");
  const series = /^(\d+(?:\.\d+)?)(?:\.[x*])?$/.exec(text);
  const range = series ? `==${series[1]}.*` : /^\d/.test(text) ? `==${text}` : text;
  return range && validRange(range) ? range : undefined;
}
