/** The dependency groups that `uv run` installs without being asked. */
import type { PyProject } from "./checkout.js";

export interface Groups {
  /** Those of `[dependency-groups]`. */
  names: string[];
  /** uv's older `dev-dependencies`. */
  unnamed: string[];
  /** What all of those list. */
  requirements: string[];
}

export const NO_GROUPS: Groups = { names: [], unnamed: [], requirements: [] };

export function defaultGroups(settings: PyProject): Groups {
  const declared = new Map(
    Object.entries(settings["dependency-groups"] ?? {}).map(([name, items]) => [
      normalise(name),
      [items].flat(),
    ]),
  );
  const chosen = settings.tool?.uv?.["default-groups"] ?? ["dev"];
  const wanted = chosen === "all" ? ["dev", ...declared.keys()] : [chosen].flat().map(normalise);
  const names = [...new Set(wanted)].filter((name) => declared.has(name));

  const unnamed = wanted.includes("dev")
    ? [settings.tool?.uv?.["dev-dependencies"] ?? []].flat().map(String)
    : [];
  const requirements = [...unnamed];
  const included = new Set(names);
  for (const name of included) {
    for (const item of declared.get(name) ?? []) {
      if (typeof item === "string") requirements.push(item);
      else included.add(normalise((item as { "include-group"?: unknown })["include-group"]));
    }
  }
  return { names, unnamed, requirements };
}

/** As the names of packages and groups are compared. */
export function normalise(name: unknown): string {
  return String(name)
    .toLowerCase()
    .replace(/[-_.]+/g, "-");
}
