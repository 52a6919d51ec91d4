/** A torch module's layers, read from the text that torch writes for it. */

export interface Layer {
  /** As the module calls it: `conv1`, `0`, or `0-11` for like layers in a row. */
  name: string;
  /** From the outermost module: `features.0`. */
  path: string;
  type: string;
  /** How many like layers it stands for. */
  count: number;
  /** `in_features=4, out_features=8`. */
  settings: string;
  layers: Layer[];
}

const LINE = /^( *)(?:\(([^)]+)\): (?:(\d+) x )?)?([\w.]+)\((.*)$/;

/** `undefined` if the module writes itself in some other way. */
export function layersOf(text: string): Layer | undefined {
  const open: Layer[] = [];
  for (const line of text.split("\n")) {
    const [, indent = "", name, count, type, rest = ""] = LINE.exec(line) ?? [];
    const depth = indent.length / 2;
    const parent = open[depth - 1];
    if (type && (open.length ? name && parent : !depth)) {
      const path = [parent?.path, name?.replace(/^(\d+)-\d+$/, "$1")].filter(Boolean).join(".");
      const settings = rest.replace(/\)$/, "");
      const layer = { name: name ?? "", path, type, count: Number(count ?? 1), settings, layers: [] };
      parent?.layers.push(layer);
      open.splice(depth, Infinity, layer);
    } else if (!open.length) {
      return undefined;
    } else if (!/^ *\)?$/.test(line)) {
      // A layer that has layers of its own writes its settings on a line before them.
      const owner = open[line.search(/\S/) / 2 - 1] ?? open.at(-1)!;
      owner.settings = `${owner.settings} ${line.trim()}`.trim();
    }
  }
  return open[0];
}

/** `4 → 8, no bias`: the settings without those at their usual values. */
export function briefSettings(settings: string): string {
  return settings
    .replace(/^in_features=(\d+), out_features=(\d+)/, "$1 → $2")
    .replace(/^(\d+), (\d+)(?=, kernel_size)/, "$1 → $2")
    .replace(/\((\d+)(?:, \1)+\)/g, "$1")
    .replace(
      /(^|, )(bias=True|inplace=False|stride=1|padding=0|dilation=1|ceil_mode=False|eps=1e-05|momentum=0\.1|\w*affine=True|track_running_stats=True|approximate='none'|start_dim=1|end_dim=-1)(?=,|$)/g,
      "",
    )
    .replace(/^, /, "");
}
