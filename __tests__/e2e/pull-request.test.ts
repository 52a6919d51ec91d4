import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { lineAt, newPage } from "./support/browser.js";
import { lecture, writeFiles } from "./support/files.js";
import { git } from "./support/repository.js";
import { passing, World } from "./support/world.js";

const summing = (count: number) =>
  lecture(
    ['text("# Sums")', `result = total(${count})`],
    "def total(n):\n    s = 0\n    for i in range(n):\n        s += i\n    return s",
  );
const titled = (title: string, ...more: string[]) => lecture([`text("# ${title}")`, ...more]);
const NO_PREVIEW = { preview: "false" };

test("the comment tells every kind of change, is updated in place, and links to a preview that works", async () => {
  const world = await World.create();
  await passing(
    world.job(
      world.push({
        "breaks.py": titled("Breaks", "x = 1"),
        "dropped.py": titled("Dropped"),
        "mended.py": titled("Mended", "x = 2"),
        "moved.py": titled("Moved", "x = 3"),
        "old name.py": titled("Renamed", "x = 4"),
        "sums.py": summing(2),
        "value.py": titled("Value", "x = [5, 6]  # @inspect x"),
      }),
    ),
  );
  world.push({ "mended.py": titled("Mended", "x = y") });
  const run = world.propose({
    "added.py": titled("Added"),
    "breaks.py": titled("Breaks", "x = 1 / 0"),
    "dropped.py": null,
    "mended.py": titled("Mended", "x = 2"),
    "moved.py": `# A comment\n\n${titled("Moved", "", "x = 3  # and another")}`,
    "new (name).py": titled("Renamed", "x = 4"),
    "old name.py": null,
    "sums.py": summing(4),
    "value.py": titled("Value", "x = [5, 7]  # @inspect x"),
  });
  const runner = world.runner(run);
  const step = await runner.step();
  expect([step.status, step.warnings]).toEqual([1, []]);
  expect(world.comment.split("\n").filter((line) => line.startsWith("| `"))).toEqual([
    "| `breaks` Breaks | 2 | 2 | 0 | **failed** |",
    "| `added` Added | – | 1 | +1 | added |",
    "| `mended` Mended | 2 | 2 | 0 | fixed |",
    "| `new (name)` Renamed | 2 | 2 | 0 | renamed from `old name` |",
    "| `sums` Sums | 11 | 15 | +4 | changed |",
    "| `value` Value | 2 | 2 | 0 | changed |",
    "| `dropped` Dropped | 1 | – | −1 | removed |",
  ]);
  const repository = `${world.github.serverUrl}/school/course`;
  expect(world.comment).toContain("1 other lecture unchanged, with 2 steps. Comments differ in 1 of them.");
  expect(world.comment).toContain("Steps by function: `total` +4");
  expect(world.comment).toContain(`[line 5](${repository}/blob/${run.sha}/value.py#L5) in \`main\``);
  expect(world.comment).toContain("Variable `x[1]`: `6` → `7`");
  expect(step.summary).toContain(world.comment.replace(/^<!--.*\n/, ""));
  expect(git(runner.workspace, "worktree", "list").split("\n")).toHaveLength(1);

  const [preview] = world.github.artifacts.named(/\.html$/);
  expect(step.outputs["preview-url"]).toBe(`${repository}/actions/runs/${run.id}/artifacts/${preview!.id}`);
  const route = new RegExp(`artifacts/${preview!.id}(#[^)]*trace=value[^)]*)`).exec(world.comment)![1]!;
  const downloaded = path.join(
    writeFiles(world.folder, { "preview.html": preview!.blob.content }),
    "preview.html",
  );
  const page = await newPage();
  for (const address of [preview!.blob.url, pathToFileURL(downloaded).href]) {
    await page.goto(address + route);
    expect(await lineAt(page, 1)).toContain("x = [5, 7]");
    await page.keyboard.press("ArrowLeft");
    expect(await lineAt(page, 0)).toContain("Value");
    expect(page.url()).toContain(`${address}#`);
  }

  await passing(world.job(world.propose({ "breaks.py": titled("Breaks", "x = 1") }), NO_PREVIEW));
  expect(world.comment).not.toContain("breaks");
});

test("the base is the merge's first parent, from the cache while that lasts", async () => {
  const world = await World.create();
  const counted = (title: string) =>
    lecture([`text("# ${title}")`, 'os.system("echo ran>> " + os.environ["TALLY"])'], "import os");
  const tally = path.join(world.folder, "tally");
  const runs = async (run: Parameters<World["job"]>[0]) => {
    fs.writeFileSync(tally, "");
    await passing(world.job(run, NO_PREVIEW, { TALLY: `"${tally}"` }));
    return fs.readFileSync(tally, "utf8").split("ran").length - 1;
  };
  world.push({ "mine.py": counted("Mine"), "theirs.py": counted("Theirs") });
  expect(
    await runs(world.propose({ "mine.py": counted("Mine, edited") })),
    "no cache: two, and the old one",
  ).toBe(3);
  expect(await runs(world.push({ "theirs.py": counted("Theirs, edited") }))).toBe(2);
  expect(await runs(world.propose({ "README.md": "" })), "its own cache and the branch's").toBe(0);
  expect(world.comment).toContain(`compared with [\`${world.repository.tip("trunk").slice(0, 7)}\`]`);
  expect(world.comment).toContain("1 of 2 lectures changed");
  expect(world.comment).not.toContain("Theirs");
});

test("a checkout of the branch itself is compared with where the branch set off", async () => {
  const world = await World.create();
  world.push({ "a.py": titled("First"), "b.py": titled("Theirs") });
  world.propose({ "a.py": titled("Second") });
  world.push({ "b.py": titled("Theirs, edited") });
  const run = world.propose({ "a.py": titled("Third") });
  await passing(world.runner(run, world.repository.tip("proposal")).step(NO_PREVIEW));
  expect(world.comment).toContain("`# First` → `# Third`");
  expect(world.comment).toContain("1 of 2 lectures changed");
});

test("the base has the files that earlier steps prepared", async () => {
  const world = await World.create();
  world.push({ "a.py": titled("Data", "text(open('data/set.txt').read())"), ".gitignore": "data/\n" });
  const runner = world.runner(world.propose({ "README.md": "" }));
  writeFiles(runner.workspace, { "data/set.txt": "downloaded" });
  expect((await passing(runner.step(NO_PREVIEW))).summary).toContain(
    "No lecture runs differently: 1 lecture, 2 steps.",
  );
});

test("a base that cannot be built or fetched is reported, and so is the pull request", async () => {
  const world = await World.create();
  world.push({ "a.py": titled("A"), "lectrace.toml": "[lectrace\n" });
  const run = world.propose({ "lectrace.toml": null });
  const broken = await world.job(run, NO_PREVIEW);
  expect([broken.status, broken.warnings.length]).toEqual([0, 1]);
  expect(world.comment).toMatch(/The base could not be built[^]*lectrace\.toml[^]*\| `a` A \| 1 \| built \|/);

  world.github.fail(/info\/refs/, { status: 500 });
  expect((await world.job({ ...run, attempt: 2 }, NO_PREVIEW)).status).toBe(0);
  expect(world.comment).toMatch(/The base could not be built[^]*git fetch/);
});

test("each course has its own comment, also one that is new, and one that cannot be built", async () => {
  const world = await World.create();
  world.push({ "spring/notes.txt": "", "winter/a.py": titled("A") });
  const run = world.propose({
    "spring/a.py": titled("A"),
    "autumn/a.py": titled("A"),
    "winter/.python-version": "3.8",
  });
  for (const course of ["spring", "autumn"])
    await passing(world.job(run, { ...NO_PREVIEW, path: course, upload: "false" }));
  expect((await world.job(run, { path: "winter" })).status).toBe(1);
  expect(world.github.rest.comments.map(({ body }) => body)).toEqual([
    expect.stringMatching(/\(`spring`\)[^]*\| added \|/),
    expect.stringMatching(/\(`autumn`\)[^]*\| added \|/),
    expect.stringMatching(/\(`winter`\)[^]*The course could not be built[^]*asks for "3\.8"/),
  ]);
});

test("the base has its own version of a submodule", async () => {
  const world = await World.create();
  const { repository } = world;
  const versions = ["Old", "New"].map((word) => repository.commit("library", { "word.txt": word }));
  const pointAt = (branch: string, commit: string) => {
    repository.commit(branch, {});
    git(repository.folder, "update-index", "--add", "--cacheinfo", `160000,${commit},shared`);
    git(repository.folder, "commit", "--message=Point");
    fs.mkdirSync(path.join(repository.folder, "shared"), { recursive: true });
  };
  world.push({
    "a.py": titled("A", "text(open('shared/word.txt').read())"),
    ".gitmodules": '[submodule "shared"]\npath = shared\nurl = ../course\n',
  });
  pointAt("trunk", versions[0]!);
  pointAt("proposal", versions[1]!);
  const runner = world.runner(world.propose({}));
  const local = `url.${repository.folder}.insteadOf=${world.github.serverUrl}/school/course`;
  git(runner.workspace, "-c", local, "-c", "protocol.file.allow=always", "submodule", "update", "--init");
  await passing(runner.step(NO_PREVIEW));
  expect(world.comment).toContain("Output: `Old` → `New`");
});

test("when artifacts cannot be uploaded, the comment is posted without a preview", async () => {
  const world = await World.create();
  world.github.fail(/CreateArtifact/, { status: 403, json: { msg: "out of order" } });
  const step = await world.job(world.propose({ "a.py": titled("A") }), { upload: "false" });
  expect(step.status).toBe(0);
  expect(step.warnings).toEqual([
    expect.stringMatching(/preview could not be made.*out of order/),
    expect.stringMatching(/report could not be uploaded.*out of order/),
  ]);
  expect(world.comment).toContain("| added |");
  expect(world.comment).not.toContain("preview");
});

test("the base's trace is not taken for the pull request's when a module above the course differs", async () => {
  const world = await World.create();
  const above = "import os, sys\nsys.path.append(os.path.dirname(os.getcwd()))\nimport words";
  world.push({ "term/a.py": lecture(["text(words.WORD)"], above), "words.py": "WORD = 'Old'" });
  for (const word of ["New", "Newer"]) {
    await passing(
      world.job(world.propose({ "words.py": `WORD = '${word}'` }), { ...NO_PREVIEW, path: "term" }),
    );
    expect(world.comment).toContain(`Output: \`Old\` → \`${word}\``);
  }
});

test("a checkout with the branch's history finds the base itself", async () => {
  const world = await World.create();
  world.push({ "a.py": titled("First") });
  const runner = world.runner(world.propose({ "a.py": titled("Second") }), world.repository.tip("proposal"));
  git(runner.workspace, "fetch", "--unshallow", world.repository.folder, "proposal");
  // Nor does the comment depend on reading the pull request.
  world.github.fail(/\/compare\/|\/pulls\//, { status: 403, json: { message: "Resource not accessible" } });
  await passing(runner.step(NO_PREVIEW));
  expect(world.comment).toContain("`# First` → `# Second`");
});

test("a base that may import from the workspace leaves no traces for later runs", async () => {
  const world = await World.create();
  world.push({ "a.py": lecture(["text(words.WORD)"], "import words"), "_lib/words.py": "WORD = 'Old'" });
  for (const word of ["New", "Newer"]) {
    const runner = world.runner(world.propose({ "_lib/words.py": `WORD = '${word}'` }));
    const step = await passing(runner.step(NO_PREVIEW, { PYTHONPATH: path.join(runner.workspace, "_lib") }));
    expect(step.outputs.traced, word).toBe("1");
  }
});
