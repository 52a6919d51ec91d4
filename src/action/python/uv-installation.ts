/** The uv commands that fill a new environment: first from the lock, and then from all else. */
import { satisfies } from "@renovatebot/pep440";
import fs from "node:fs";
import path from "node:path";
import { messageOf } from "../errors.js";
import * as log from "../runner/log.js";
import type { Options } from "../runner/program.js";
import { nameOf, type Dependencies } from "./dependencies.js";
import { type Python, pythonInEnvironment } from "./interpreter.js";
import { whilePlain } from "./saved-text.js";
import { CORE, CPU_INDEX, planSubstitution, type Substitution } from "./torch.js";
import { RECENT, type Uv } from "./uv.js";

export interface Installation {
  needs: Dependencies;
  python: Python;
  environment: string;
  run(program: string, words: string[], options?: Pick<Options, "env" | "show">): Promise<string>;
}

/** Any of these would let uv take the CUDA build from somewhere else. */
const NO_OTHER_INDEX = Object.fromEntries(
  ["DEFAULT_INDEX", "INDEX", "INDEX_URL", "EXTRA_INDEX_URL", "FIND_LINKS"].map((name) => [
    `UV_${name}`,
    undefined,
  ]),
);

export class UvInstallation {
  private readonly needs: Dependencies;
  private readonly into: string[];
  /** A course's `required-version` may ask for a uv that lacks some flags. */
  private readonly isRecent: boolean;
  private substitution: Substitution | undefined;

  constructor(
    private readonly program: Uv,
    private readonly installation: Installation,
    private cpuTorch: boolean,
  ) {
    this.needs = installation.needs;
    this.into = ["--python", pythonInEnvironment(installation.environment)];
    this.isRecent = satisfies(program.version, RECENT);
  }

  run(): Promise<{ relocked: boolean }> {
    const { python, environment } = this.installation;
    return whilePlain(this.needs.files, async () => {
      await this.uv(["venv", "--quiet", "--no-project", "--python", python.executable, environment]);
      const relocked = this.needs.lock !== undefined && (await this.syncLock(this.needs.lock));
      await this.installUnlocked();
      return { relocked };
    });
  }

  /** True if the lock was out of date. */
  private async syncLock(lock: string): Promise<boolean> {
    const { groups, installsProject } = this.needs;
    const before = fs.readFileSync(lock);
    const choice = ["--python", this.installation.python.executable];
    if (groups.requirements.length === 0) choice.push(this.isRecent ? "--no-default-groups" : "--no-dev");
    await this.substituteTorch(["export", "--no-hashes", "--no-emit-project", ...choice]);

    const { family = [], needless = [] } = this.substitution ?? {};
    const leftOut = ["lectrace", ...family, ...needless].map((name) => `--no-install-package=${name}`);
    await this.uv([
      "sync",
      "--inexact",
      ...choice,
      ...leftOut,
      ...(installsProject ? [] : ["--no-install-project"]),
    ]);
    return !fs.readFileSync(lock).equals(before);
  }

  private async installUnlocked(): Promise<void> {
    const { lock, describesProject, requirements, installsProject, groups, folder } = this.needs;
    // Naming a group lets uv apply the project's sources to it, so only what has no such name is written out.
    const named = !lock && this.isRecent ? groups.names.map((name) => `--group=${name}`) : [];
    const lines = lock
      ? []
      : [
          ...(installsProject ? ["--editable ."] : []),
          ...(this.isRecent ? groups.unnamed : groups.requirements),
        ];
    const files = [
      ...(describesProject && !lock && !installsProject ? ["pyproject.toml"] : []),
      ...(lines.length > 0 ? [this.write("project.txt", lines)] : []),
      ...(requirements ? [path.relative(folder, requirements)] : []),
    ];
    if (files.length + named.length === 0) return;
    const common = () => [...this.into, ...named, ...this.exclusions()];
    // The lock's torch decides which torchvision goes with it.
    const locked = this.substitution ? ["-c", this.write("torch.txt", this.substitution.wanted)] : [];
    await this.substituteTorch(["pip", "compile", "--no-header", ...common(), ...locked, ...files]);
    await this.uv(["pip", "install", ...common(), ...files.map((file) => `--requirement=${file}`)]);
  }

  /** The action brings its own lectrace, of a version that the index may not have. */
  private exclusions(): string[] {
    const names = ["lectrace", ...(this.substitution?.needless ?? [])];
    if (this.isRecent) return ["--excludes", this.write("excludes.txt", names)];
    return [
      "--override",
      this.write(
        "overrides.txt",
        names.map((name) => `${name}; sys_platform == "never"`),
      ),
    ];
  }

  /** Installs the CPU build ahead of all else, which uv then finds to satisfy the course. `list` prints the pins. */
  private async substituteTorch(list: string[]): Promise<void> {
    if (!this.cpuTorch) return;
    // If this fails, so does the installation, and it says why.
    const pinned = await this.uv(list, { show: false }).catch(() => "");
    // torchcodec does not require torch, so these pins may lack the torch that the lock has brought.
    const all = [...(this.substitution?.wanted ?? []), pinned].join("\n");
    const planWith = (companions?: string[]) =>
      planSubstitution(all, this.needs.declared.map(nameOf), this.needs.name, companions);
    const { wanted, family } = planWith() ?? {};
    if (!wanted || !family) return;

    if (
      !(await this.installCpuBuild(
        "torch",
        wanted.filter((line) => CORE.includes(nameOf(line))),
      ))
    ) {
      this.cpuTorch = false;
      return;
    }
    // Some, such as xformers, have no CPU build. That is no reason to install CUDA's torch.
    const companions = [];
    for (const name of family.filter((name) => !CORE.includes(name)))
      if (
        await this.installCpuBuild(
          name,
          wanted.filter((line) => nameOf(line) === name),
        )
      )
        companions.push(name);
    const plan = planWith(companions)!;
    this.substitution = { ...plan, needless: [...plan.needless, ...(this.substitution?.needless ?? [])] };
    const installed = (await this.uv(["pip", "freeze", ...this.into], { show: false })).split("\n");
    log.info(
      `Installed the CPU build of torch, without CUDA: ${installed.filter((line) => plan.family.includes(nameOf(line))).join(", ")}. ` +
        'Set "torch-backend: default" to install what the course declares.',
    );
  }

  private async installCpuBuild(name: string, requirements: string[]): Promise<boolean> {
    const words = ["pip", "install", ...this.into, "--no-config", "--no-deps", `--index-url=${CPU_INDEX}`];
    try {
      await this.uv([...words, ...requirements], { env: NO_OTHER_INDEX, show: false });
      return true;
    } catch (error) {
      const reason = messageOf(error).split("\n").slice(1).join("\n");
      log.info(`The CPU build of ${name} cannot be had, so ${name} is installed as declared.\n${reason}`);
      return false;
    }
  }

  /** Gives the file's path from where uv runs, since some flags split theirs at spaces. */
  private write(name: string, lines: string[]): string {
    const file = path.join(this.installation.environment, name);
    fs.writeFileSync(file, lines.map((line) => `${line}\n`).join(""));
    return path.relative(this.needs.folder, file);
  }

  private uv(words: string[], { env, show }: Pick<Options, "env" | "show"> = {}): Promise<string> {
    const { run, environment } = this.installation;
    return run(this.program.path, [...words, "--no-python-downloads", "--no-progress", "--color=never"], {
      env: { UV_PROJECT_ENVIRONMENT: environment, ...env },
      show,
    });
  }
}
