/** Which Python a course asks for. */
import { satisfies, validRange } from "@renovatebot/pep440";
import path from "node:path";
import { type Checkout, foldersUpward, nameIn, type PyProject, readToml } from "./checkout.js";
import { readSavedText } from "./saved-text.js";

const SUPPORTED = ">=3.11";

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
  return satisfies(version, range);
}

/** The `X.Y` series that could satisfy a request, newest first. */
export function seriesFor(request: VersionRequest): string[] {
  const named = request.range.match(/\d+\.\d+\.\d+((a|b|rc)\d+)?/g) ?? [];
  return Array.from({ length: 30 }, (_, offset) => `3.${40 - offset}`).filter((series) =>
    [
      `${series}.0`,
      `${series}.99`,
      ...named.filter((version) => version.startsWith(`${series}.`)).flatMap(andNext),
    ].some((version) => accepts(request, version)),
  );
}

function andNext(version: string): string[] {
  return [version, version.replace(/\d+$/, (last) => String(Number(last) + 1))];
}

function parseRequest(written: string, source: string): VersionRequest {
  const origin = `${source} asks for ${JSON.stringify(written)}`;
  const range = toRange(written);
  if (!range)
    throw new Error(`${origin}. Expected a CPython version such as 3.13, or a range such as >=3.12.`);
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
    .replace(/(?<=[\d*])\s+(?=[<>=!~])/g, ",")
    .replace(/\s+/g, "");
  const series = /^(\d+(?:\.\d+)?)(?:\.[x*])?$/.exec(text);
  const range = series ? `==${series[1]}.*` : /^\d/.test(text) ? `==${text}` : text;
  return range && validRange(range) ? range : undefined;
}
