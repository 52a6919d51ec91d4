import { zipSync } from "fflate";
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { lecture, temporaryFolder } from "./support/files.js";
import { git } from "./support/repository.js";
import { project, publish, wheel } from "./support/wheels.js";
import { BASE_PYTHON, passing, World } from "./support/world.js";

const USES_PACKAGE = lecture(
  ["text('# ' + greeting.WORD)", "assert os.getcwd() not in greeting.__file__"],
  "import greeting, os",
);
const LEAN = { upload: "false", cache: "false" };

async function worldWithIndex(): Promise<World> {
  const world = await World.create();
  publish(world.github, "greeting", {
    "greeting-1.0-py3-none-any.whl": wheel("greeting", "1.0", "WORD = 'Hello'"),
    "greeting-2.0-py3-none-any.whl": wheel("greeting", "2.0", "WORD = 'Howdy'"),
  });
  publish(world.github, "edtrace", {
    "edtrace-0.1-py3-none-any.whl": wheel("edtrace", "0.1", "raise ImportError('theirs')"),
  });
  return world;
}

test("dependencies are installed only when a lecture has to run", async () => {
  const world = await worldWithIndex();
  const requirements = "greeting==1.0\nlectrace>=1.2\nedtrace\n";
  const old = "from edtrace import text\ndef main():\n    text('# Ours')\n";
  const cold = await passing(
    world.job(world.push({ "a.py": USES_PACKAGE, "b.py": old, "requirements.txt": requirements })),
  );
  expect(cold.summary).toContain("| Hello | 2 | traced |\n| `b` | Ours | 1 | traced |");

  world.github.requests.length = 0;
  const runner = world.runner(
    world.push({ "README.md": "New", "requirements.txt": `# Pinned\n${requirements}` }),
  );
  const warm = await passing(runner.step());
  expect(warm.outputs.reused).toBe("2");
  expect(world.github.requests.filter((request) => /simple|wheels/.test(request))).toEqual([]);
  expect(fs.readdirSync(runner.env.RUNNER_TEMP!, { recursive: true }).join()).not.toContain("pyvenv.cfg");

  const upgraded = await passing(world.job(world.push({ "requirements.txt": "greeting==2.0\n" })));
  expect(upgraded.summary).toContain("| Howdy | 2 | traced |");
});

test("uv.lock decides versions, from above the course too, and a stale one is not rewritten", async () => {
  const world = await worldWithIndex();
  const author = world.runner(
    world.push({ "pyproject.toml": project("greeting"), "term/a.py": USES_PACKAGE }),
  );
  await promisify(execFile)("uv", ["lock", "--upgrade-package=greeting==1.0"], {
    cwd: author.workspace,
    env: author.env,
  });
  const lock = fs.readFileSync(path.join(author.workspace, "uv.lock"));
  const locked = await passing(world.job(world.push({ "uv.lock": lock }), { path: "term" }));
  expect(locked.summary).toContain("| Hello |");

  const runner = world.runner(world.push({ "pyproject.toml": project("greeting>=2") }));
  const stale = await runner.step({ path: "term" });
  expect(stale.summary).toContain("| Howdy |");
  expect(stale.commands).toMatchObject([
    { name: "warning", message: expect.stringContaining("uv lock"), properties: { file: "uv.lock" } },
  ]);
  expect(git(runner.workspace, "status", "--porcelain")).toBe("?? term/_site/");
});

test("files saved by Windows tools install as clean ones do, and are left as they were", async () => {
  const world = await worldWithIndex();
  const runner = world.runner(
    world.push({
      "a.py": USES_PACKAGE,
      "pyproject.toml": Buffer.from(`\ufeff${project("greeting").replaceAll("\n", "\r\n")}`, "utf16le"),
      "requirements.txt": Buffer.from("# Für Übungen\r\n-c pins/all.txt", "latin1"),
      "pins/all.txt": Buffer.from("\ufeffgreeting<2\r\n", "utf16le"),
    }),
  );
  expect((await passing(runner.step())).summary).toContain("| Hello |");
  expect(git(runner.workspace, "status", "--porcelain")).toBe("?? _site/");
});

test("a wheel in the repository counts by its content", async () => {
  const world = await World.create();
  const file = "vendor/greeting-1.0-py3-none-any.whl";
  const first = world.push({
    "a.py": USES_PACKAGE,
    "requirements.txt": `./${file}\n`,
    [file]: wheel("greeting", "1.0", "WORD = 'One'"),
  });
  expect((await passing(world.job(first))).summary).toContain("| One |");
  const second = world.push({ [file]: wheel("greeting", "1.0", "WORD = 'Two'") });
  expect((await passing(world.job(second))).summary).toContain("| Two |");
});

test("a package that does not exist fails the step with uv's reason and the remedy", async () => {
  const world = await worldWithIndex();
  const step = await world.job(world.push({ "a.py": USES_PACKAGE, "requirements.txt": "greting\n" }));
  expect(step.status).toBe(1);
  expect(step.errors[0]).toMatch(
    /dependencies in requirements.txt could not be installed[^]*"python-version"[^]*greting/,
  );
});

test("the base of a pull request runs with its own dependencies", async () => {
  const world = await worldWithIndex();
  world.push({ "a.py": USES_PACKAGE, "requirements.txt": "greeting==1.0\n" });
  await passing(world.job(world.propose({ "requirements.txt": "greeting==2.0\n" }), { preview: "false" }));
  expect(world.comment).toContain("Output: `# Hello` → `# Howdy`");
});

test("a course's own package is installed from each side of a pull request", async () => {
  const world = await World.create();
  // A build backend that needs no download: its editable wheel points at src/.
  const backend = `import os, zipfile
def build_editable(folder, *rest, **more):
    with zipfile.ZipFile(os.path.join(folder, "course-1-py3-none-any.whl"), "w") as wheel:
        wheel.writestr("course.pth", f"import sys; sys.path.append({ascii(os.path.abspath('src'))})")
        wheel.writestr("course-1.dist-info/METADATA", "Metadata-Version: 2.1\\nName: course\\nVersion: 1\\n")
        wheel.writestr("course-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n")
        wheel.writestr("course-1.dist-info/RECORD", "")
    return "course-1-py3-none-any.whl"
`;
  world.push({
    "pyproject.toml": `${project()}[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n`,
    "backend.py": backend,
    "src/words.py": "WORD = 'Old'",
    "a.py": lecture(["text(words.WORD)"], "import words"),
  });
  await passing(
    world.job(world.propose({ "src/words.py": "WORD = 'New'" }), { preview: "false", upload: "false" }),
  );
  expect(world.comment).toContain("Output: `Old` → `New`");
});

test.runIf(process.platform !== "win32")("without uv, pip installs what it can read", async () => {
  const world = await worldWithIndex();
  const PATH = temporaryFolder();
  // Through a link, a Python that was unpacked outside its prefix makes environments that cannot start.
  fs.writeFileSync(path.join(PATH, "python"), `#!/bin/sh\nexec "${BASE_PYTHON}" "$@"\n`, { mode: 0o755 });
  const env = { PATH, PIP_CONFIG_FILE: "/dev/null" };
  const runner = world.runner(
    world.push({
      "a.py": USES_PACKAGE,
      "pyproject.toml": project("greeting", "lectrace>=1.2"),
      "requirements.txt": "Lectrace \\\n  >=1.2\ngreeting<2\n",
    }),
  );
  const step = await passing(runner.step({}, env));
  expect(step.log).toContain("Installing with pip");
  expect(step.summary).toContain("| Hello |");
  expect(git(runner.workspace, "status", "--porcelain")).toBe("?? _site/");

  const locked = await world.job(world.push({ "uv.lock": "version = 1\n" }), {}, env);
  expect(locked.errors).toEqual([expect.stringMatching(/Could not download uv.*put uv .* on PATH/)]);
});

test("a course that depends on lectrace alone installs nothing", async () => {
  const world = await World.create();
  const files = { "pyproject.toml": project("lectrace>=1.1"), "requirements.txt": "# Ours\nlectrace\n" };
  const step = await passing(world.job(world.push({ "a.py": lecture(["x = 1"]), ...files })));
  expect(step.log).not.toContain("Installing");
});

test("uv's default groups are installed, with or without a lock, and one that cannot be only warns", async () => {
  const world = await worldWithIndex();
  const settings = (item: string) =>
    `${project()}[dependency-groups]\nslides = [{ include-group = "words" }]\nwords = ["${item}"]\nunused = ["edtrace"]\n` +
    '[tool.uv]\ndefault-groups = ["slides"]\n';
  const author = world.runner(world.push({ "a.py": USES_PACKAGE, "pyproject.toml": settings("greeting") }));
  const unlocked = await passing(author.step(LEAN));
  expect([unlocked.summary, unlocked.log.includes("edtrace")]).toEqual([
    expect.stringContaining("| Howdy |"),
    false,
  ]);

  const options = { cwd: author.workspace, env: author.env };
  await promisify(execFile)("uv", ["lock", "--upgrade-package=greeting==1.0"], options);
  const lock = fs.readFileSync(path.join(author.workspace, "uv.lock"));
  expect((await passing(world.job(world.push({ "uv.lock": lock }), LEAN))).summary).toContain("| Hello |");

  const alone = { "uv.lock": null, "pyproject.toml": '[dependency-groups]\ndev = ["greeting"]\n' };
  expect((await passing(world.job(world.push(alone), LEAN))).summary).toContain("| Howdy |");

  const broken = await world.job(
    world.push({ "a.py": lecture(["x = 1"]), "pyproject.toml": settings("greting") }),
    LEAN,
  );
  expect([broken.status, broken.warnings]).toEqual([
    0,
    [expect.stringContaining("lectures run without them")],
  ]);
});

test("requirements names the file to install in place of requirements.txt", async () => {
  const world = await worldWithIndex();
  const runner = world.runner(
    world.push({
      "term/a.py": USES_PACKAGE,
      "term/requirements.txt": "greting\n",
      "ci/slides.txt": "greeting<2\n",
    }),
  );
  const step = (requirements: string) => runner.step({ ...LEAN, path: "term", requirements });
  expect((await passing(step("ci/slides.txt"))).summary).toContain("| Hello |");
  expect((await step("ci/Slides.in")).errors[0]).toContain('The input "requirements" is "ci/Slides.in"');
});

test.runIf(process.platform === "linux" && process.arch === "x64")(
  "required-version chooses the uv that installs",
  async () => {
    const world = await worldWithIndex();
    // Each stands for a release: it says which it is, and leaves the work to the real uv.
    const release = (version: string) => {
      const script = `#!/bin/sh\necho "This is uv ${version}" >&2\nUV_NO_CONFIG=1 exec uv "$@"\n`;
      const content = zipSync({ [`uv-${version}.data/scripts/uv`]: Buffer.from(script) });
      return [`uv-${version}-py3-none-musllinux_1_1_x86_64.whl`, Buffer.from(content)];
    };
    publish(world.github, "uv", Object.fromEntries(["0.7.1", "0.7.20", "0.8.0"].map(release)));
    const requiring = (range: string) => ({ "uv.toml": `required-version = "${range}"\n` });
    const files = {
      "a.py": USES_PACKAGE,
      "requirements.txt": "greeting\nlectrace\n",
      ...requiring(">=0.7,<0.8"),
    };
    const step = await passing(world.job(world.push(files), LEAN));
    expect([step.log, step.summary]).toEqual([
      expect.stringContaining("This is uv 0.7.20"),
      expect.stringContaining("| Howdy |"),
    ]);
    const missing = await world.job(world.push(requiring("==0.6.3")), LEAN);
    expect(missing.errors[0]).toMatch(/Could not download uv ==0\.6\.3.*Check that required-version/);
  },
);

test.runIf(process.platform === "linux")(
  "apt-packages are installed only when a lecture has to run",
  async () => {
    const world = await World.create();
    // Stand-ins, so that the test leaves the machine as it is.
    const tools = temporaryFolder({
      sudo: '#!/bin/sh\nshift\nexec "$@"\n',
      "apt-get":
        '#!/bin/sh\necho "$*" >> "${0%/*}/calls"\ncase "$*" in *no-such*) echo "E: Unable to locate" >&2; exit 100;; esac\n',
    });
    for (const name of ["sudo", "apt-get"]) fs.chmodSync(path.join(tools, name), 0o755);
    const run = world.push({ "a.py": lecture(["x = 1"]) });
    const job = (packages: string) => {
      const runner = world.runner(run);
      return runner.step(
        { upload: "false", "apt-packages": packages },
        { PATH: `${tools}:${runner.env.PATH}` },
      );
    };
    await passing(job("drawing-tool,\nlibdrawing++"));
    expect((await passing(job("libdrawing++ drawing-tool"))).outputs.reused).toBe("1");
    expect(fs.readFileSync(path.join(tools, "calls"), "utf8")).toMatch(
      /^.* update\n.* install .* drawing-tool libdrawing\+\+\n$/,
    );
    expect((await job("no-such")).errors[0]).toMatch(
      /no-such could not be installed.*"apt-packages"[^]*Unable to locate/,
    );
  },
);
