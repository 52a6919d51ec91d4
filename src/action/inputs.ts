import { getInput } from "@actions/core";
import path from "node:path";

const MODES = ["build", "merge", "comment", "verify"] as const;
const TORCH_BACKENDS = ["auto", "cpu", "default"] as const;
/** Debian's rule for a name, with an architecture and a version. To apt, a `-` at the end would mean "remove". */
const APT_PACKAGE = /^[a-z0-9][a-z0-9+.-]*[a-z0-9+](:[a-z0-9]+)?(=\d[\w.+:~-]*\w)?$/;

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export interface Inputs {
  path: string;
  lectures: string[];
  output: string | undefined;
  publish: string | undefined;
  pythonVersion: string | undefined;
  requirements: string | undefined;
  aptPackages: string[];
  torchBackend: (typeof TORCH_BACKENDS)[number];
  install: boolean;
  cache: boolean;
  rebuild: boolean;
  upload: boolean;
  artifactName: string;
  comment: boolean;
  preview: boolean;
  failOnError: boolean;
  shard: Shard | undefined;
  mode: (typeof MODES)[number];
  digest: string | undefined;
  wait: number;
  token: string | undefined;
}

/** An empty input means its default, because that is what an unset expression in `with:` gives. */
export function readInputs(): Inputs {
  const inputs: Inputs = {
    path: folder("path") ?? ".",
    lectures: globs("lectures"),
    output: folder("output"),
    publish: folder("publish"),
    pythonVersion: text("python-version"),
    requirements: folder("requirements", "one file"),
    aptPackages: aptPackages(),
    torchBackend: choice("torch-backend", TORCH_BACKENDS),
    install: flag("install", true),
    cache: flag("cache", true),
    rebuild: flag("rebuild", false),
    upload: flag("upload", true),
    artifactName:
      matching("artifact-name", /^[^"\\/:<>|*?\p{Cc}]+$/u, 'a name without any of " \\ / : < > | * ?') ??
      "github-pages",
    comment: flag("comment", true),
    preview: flag("preview", true),
    failOnError: flag("fail-on-error", true),
    shard: shard(),
    mode: choice("mode", MODES),
    digest: matching(
      "digest",
      /^[0-9a-f]+$/i,
      "the digest output of the step that built the site",
    )?.toLowerCase(),
    wait: Number(matching("wait", /^\d{1,4}$/, "a number of seconds, such as 600") ?? 600),
    token: text("token"),
  };
  if (inputs.shard && inputs.mode !== "build") refuse("shard", `no shard when mode is ${inputs.mode}`);
  if (inputs.digest && inputs.mode !== "verify") refuse("digest", "a digest only when mode is verify");
  if (inputs.requirements && !inputs.install) refuse("requirements", "no file when install is false");
  return inputs;
}

function text(name: string): string | undefined {
  return getInput(name) || undefined;
}

function refuse(name: string, expected: string): never {
  throw new Error(`The input "${name}" is ${JSON.stringify(getInput(name))}. Expected ${expected}.`);
}

function matching(name: string, shape: RegExp, expected: string): string | undefined {
  const value = text(name);
  return value === undefined || shape.test(value) ? value : refuse(name, expected);
}

function flag(name: string, otherwise: boolean): boolean {
  const value = matching(name, /^(true|yes|on|1|false|no|off|0)$/i, "true or false");
  return value === undefined ? otherwise : /^(true|yes|on|1)$/i.test(value);
}

function folder(name: string, expected = "one folder"): string | undefined {
  const value = matching(name, /^\P{Cc}+$/u, expected);
  return value && path.posix.normalize(value.replaceAll("\\", "/")).replace(/(?<=.)\/$/, "");
}

function globs(name: string): string[] {
  // A comma inside brackets or braces belongs to the glob.
  const parts = getInput(name).split(/\n|,(?![^[{\n]*[\]}])/);
  return parts.map((part) => part.trim().replaceAll("\\", "/")).filter(Boolean);
}

function shard(): Shard | undefined {
  const expected = "a part and the number of parts, from 1/N to N/N";
  const value = matching("shard", /^\d{1,3}\s*\/\s*\d{1,3}$/, expected);
  if (value === undefined) return undefined;
  const [index = 0, count = 0] = value.split("/").map(Number);
  return index >= 1 && index <= count ? { index, count } : refuse("shard", expected);
}

function aptPackages(): string[] {
  const names = getInput("apt-packages")
    .split(/[\s,]+/)
    .filter(Boolean);
  const wrong = names.find((name) => !APT_PACKAGE.test(name));
  if (wrong)
    refuse("apt-packages", `names of packages such as graphviz, and ${JSON.stringify(wrong)} is none`);
  return [...new Set(names)].sort();
}

/** The first is the default. */
function choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice {
  const value = text(name)?.toLowerCase() ?? choices[0];
  return choices.find((known) => known === value) ?? refuse(name, `one of ${choices.join(", ")}`);
}
