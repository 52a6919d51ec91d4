import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { type Files, lecture, temporaryFolder } from "./support/files.js";
import { git } from "./support/repository.js";
import { project, publish, wheel } from "./support/wheels.js";
import { passing, World } from "./support/world.js";

const SHOWS_BUILD = lecture(["text(f'# Build {torch.BUILD}')"], "import torch, sympy");

/** As on the real indexes: the plain build needs CUDA, and the CPU build has the same version with a label. */
async function worldWithTorch() {
  const world = await World.create();
  const release = (name: string, versions: string[], needs: string[] = [], index?: string) => {
    const files = versions.map((version) => [
      `${name}-${version}-py3-none-any.whl`,
      wheel(name, version, `BUILD = "${version.replace("+", " ")}"`, needs),
    ]);
    publish(world.github, name.replace("_", "-"), Object.fromEntries(files), index);
  };
  release("torch", ["2.7.0", "2.8.0", "2.9.0"], ["sympy", "nvidia-cublas", "triton"]);
  release("torch", ["2.8.0+cpu", "2.9.0+cpu", "3.0.0+cpu"], ["sympy"], "cpu");
  release("torchvision", ["0.24.0"], ["torch==2.9.0"]);
  release("torchvision", ["0.24.0+cpu"], ["torch==2.9.0"], "cpu");
  // The real torchcodec does not require torch either.
  release("torchcodec", ["0.8"], ["nvidia-cublas"]);
  release("torchcodec", ["0.8+cpu"], [], "cpu");
  release("xformers", ["0.1"], ["torch"]);
  for (const name of ["sympy", "nvidia_cublas", "triton"]) release(name, ["1.0"]);

  /** Which build the lecture saw, and which wheels the job fetched. */
  const build = async (files: Files, inputs = {}, env = {}) => {
    const runner = world.runner(world.push({ "a.py": SHOWS_BUILD, ...files }));
    const own = { UV_CACHE_DIR: path.join(runner.env.HOME!, "uv"), ...env };
    const step = await passing(runner.step({ upload: "false", cache: "false", ...inputs }, own));
    expect(git(runner.workspace, "status", "--porcelain")).toBe("?? _site/");
    const installed = fs
      .readdirSync(runner.env.RUNNER_TEMP!, { recursive: true, encoding: "utf8" })
      .flatMap((name) => /lib\/.*site-packages\/([^/]+)\.dist-info$/.exec(name)?.[1] ?? []);
    return { ...step, installed: installed.sort().join(" ") };
  };
  const uv = async (files: Files, ...words: string[]) => {
    const { workspace, env } = world.runner(world.push(files));
    await promisify(execFile)("uv", words, { cwd: workspace, env });
    return (name: string) => fs.readFileSync(path.join(workspace, name));
  };
  return { world, build, uv };
}

describe.runIf(process.platform === "linux" && !fs.existsSync("/dev/nvidiactl"))("without a GPU", () => {
  test("the CPU build of the declared version is installed, also if another package asks for it", async () => {
    const { build } = await worldWithTorch();
    const plain = await build({ "requirements.txt": "torch<2.9\n" });
    expect(plain.installed).toBe("sympy-1.0 torch-2.8.0+cpu");
    expect(plain.summary).toContain("Build 2.8.0 cpu");
    expect(plain.log).toContain("Installed the CPU build of torch, without CUDA: torch==2.8.0+cpu.");
    const indirect = await build({
      "requirements.txt": null,
      "pyproject.toml": project("torchvision", "triton"),
    });
    expect(indirect.installed).toBe("sympy-1.0 torch-2.9.0+cpu torchvision-0.24.0+cpu triton-1.0");
  });

  test("and that of the locked version, from uv.lock or from a list with hashes", async () => {
    const { build, uv } = await worldWithTorch();
    const read = await uv({ "pyproject.toml": project("torch") }, "lock", "--upgrade-package=torch==2.8.0");
    expect((await build({ "uv.lock": read("uv.lock") })).installed).toBe("sympy-1.0 torch-2.8.0+cpu");
    const latest = await uv({}, "lock", "--upgrade");
    const added = await build({ "uv.lock": latest("uv.lock"), "requirements.txt": "torchvision\n" });
    expect(added.installed).toBe("sympy-1.0 torch-2.9.0+cpu torchvision-0.24.0+cpu");
    const exported = await uv({ "uv.lock": read("uv.lock") }, "export", "--output-file=frozen.txt");
    const frozen = { "uv.lock": null, "pyproject.toml": null, "requirements.txt": exported("frozen.txt") };
    expect(frozen["requirements.txt"].toString()).toMatch(/nvidia-cublas==1.0 \\\s+--hash/);
    expect((await build(frozen)).installed).toBe("sympy-1.0 torch-2.8.0+cpu triton-1.0");
  });

  test("torch's family comes along, and a member that has no CPU build is installed as declared", async () => {
    const { build, uv } = await worldWithTorch();
    const all = "sympy-1.0 torch-2.9.0+cpu torchcodec-0.8+cpu xformers-0.1";
    const listed = await build({ "requirements.txt": "torchcodec\nxformers\n" });
    expect(listed.installed).toBe(all);
    expect(listed.log).toContain("The CPU build of xformers cannot be had");
    const whole = await uv({ "pyproject.toml": project("torchcodec", "xformers") }, "lock");
    expect((await build({ "uv.lock": whole("uv.lock"), "requirements.txt": null })).installed).toBe(all);
    const part = await uv({ "pyproject.toml": project("xformers") }, "lock");
    expect((await build({ "uv.lock": part("uv.lock"), "requirements.txt": "torchcodec\n" })).installed).toBe(
      all,
    );
  });

  test("what was declared is installed on request, with a GPU or an own index, or if there is no CPU build", async () => {
    const { world, build } = await worldWithTorch();
    const declared = "nvidia_cublas-1.0 sympy-1.0 torch-2.9.0 triton-1.0";
    expect((await build({ "requirements.txt": "torch\n" }, { "torch-backend": "default" })).installed).toBe(
      declared,
    );
    const drivers = temporaryFolder({ "nvidia-smi": "" });
    fs.chmodSync(path.join(drivers, "nvidia-smi"), 0o755);
    const PATH = `${world.runner(world.run("push"), null).env.PATH}:${drivers}`;
    expect((await build({}, {}, { PATH })).installed).toBe(declared);
    const ownIndex = `--extra-index-url ${world.github.url}/simple\ntorch\n`;
    expect((await build({ "requirements.txt": ownIndex })).installed).toBe(declared);
    expect(world.github.requests.join()).not.toContain("/cpu/");

    const old = await build({ "requirements.txt": "torch==2.7.0\n" });
    expect(old.installed).toBe(declared.replace("2.9", "2.7"));
    expect(old.log).toContain("The CPU build of torch cannot be had");
  });
});
