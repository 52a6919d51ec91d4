/** Runs the bundle as a runner runs a step, and reads what it wrote as a runner reads it. */
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { ROOT } from "../../support/python.js";

export interface Metadata {
  inputs: Record<string, { description: string; default?: string }>;
  outputs: Record<string, { description: string }>;
}

export const ACTION = parse(fs.readFileSync(path.join(ROOT, "action.yml"), "utf8")) as Metadata;

const NODE_24 = path.join(ROOT, "node_modules/node/bin", process.platform === "win32" ? "node.exe" : "node");

export interface Command {
  name: string;
  message: string;
  properties: Record<string, string>;
}

export interface Step {
  status: number | null;
  log: string;
  /** Those that a runner would obey, other than `debug` and `add-mask`. */
  commands: Command[];
  errors: string[];
  warnings: string[];
  outputs: Record<string, string>;
  summary: string;
}

export function runAction(inputs: Record<string, string>, env: NodeJS.ProcessEnv): Promise<Step> {
  const unknown = Object.keys(inputs).filter((name) => !(name in ACTION.inputs));
  if (unknown.length > 0) throw new Error(`action.yml has no input ${unknown.join(", ")}`);
  const given = Object.entries(ACTION.inputs).map(([name, input]) => [
    `INPUT_${name.toUpperCase()}`,
    inputs[name] ?? input.default ?? "",
  ]);
  return runStep(NODE_24, [path.join(ROOT, "dist/index.js")], { ...env, ...Object.fromEntries(given) });
}

export async function runStep(program: string, words: string[], env: NodeJS.ProcessEnv): Promise<Step> {
  const folder = fs.mkdtempSync(path.join(env.RUNNER_TEMP!, "step-"));
  const names = ["GITHUB_OUTPUT", "GITHUB_STEP_SUMMARY", "GITHUB_ENV", "GITHUB_PATH"];
  for (const name of names) fs.writeFileSync(path.join(folder, name), "");
  const files = Object.fromEntries(names.map((name) => [name, path.join(folder, name)]));
  const child = spawn(program, words, { cwd: env.GITHUB_WORKSPACE, env: { ...env, ...files } });
  const [stdout, stderr, status] = await Promise.all([
    child.stdout.setEncoding("utf8").toArray(),
    child.stderr.setEncoding("utf8").toArray(),
    new Promise<number | null>((resolve) => child.on("close", resolve)),
  ]);
  // A runner reads the two streams independently, so a pause on one is no cover for the other.
  const commands = [stdout, stderr].flatMap((stream) => commandsIn(stream.join("")));
  const messages = (name: string) =>
    commands.filter((command) => command.name === name).map(({ message }) => message);
  const outputs = fs.readFileSync(files.GITHUB_OUTPUT!, "utf8").replaceAll("\r\n", "\n");
  return {
    status,
    log: [...stdout, ...stderr].join("").replace(/^::debug::.*\n/gm, ""),
    commands,
    errors: messages("error"),
    warnings: messages("warning"),
    outputs: Object.fromEntries(
      [...outputs.matchAll(/^([\w-]+)(?:<<(\S+)\n([^]*?)\n\2|=(.*))$/gm)].map(([, name, , long, short]) => [
        name,
        long ?? short,
      ]),
    ),
    summary: fs.readFileSync(files.GITHUB_STEP_SUMMARY!, "utf8"),
  };
}

function commandsIn(text: string): Command[] {
  const unescape = (part: string) =>
    part.replace(/%(0A|0D|25|3A|2C)/g, (escape) => decodeURIComponent(escape));
  const commands = [];
  let pausedUntil: string | undefined;
  for (const line of text.split(/\r\n?|\n/)) {
    const [, name, properties = "", message = ""] =
      /^\s*::([\w-]+)(?: (.*?))?::([^]*)$/.exec(line) ?? /##\[([\w-]+)(?: (.*?))?\]([^]*)$/.exec(line) ?? [];
    if (!name) continue;
    if (pausedUntil) pausedUntil = name === pausedUntil ? undefined : pausedUntil;
    else if (name === "stop-commands") pausedUntil = message;
    else if (name !== "debug" && name !== "add-mask") {
      const pairs = properties
        .split(",")
        .filter(Boolean)
        .map((pair) => pair.split(/=(.*)/, 2).map(unescape));
      commands.push({ name, message: unescape(message), properties: Object.fromEntries(pairs) });
    }
  }
  if (pausedUntil) throw new Error("Workflow commands were left paused");
  return commands;
}
