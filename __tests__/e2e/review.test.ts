import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { randomBytes } from "node:crypto";
import path from "node:path";
import { expect, test } from "vitest";
import { code, notebook } from "../support/notebooks.js";
import { lineAt, newPage } from "./support/browser.js";
import { lecture, writeFiles } from "./support/files.js";
import { git } from "./support/repository.js";
import { passing, World } from "./support/world.js";

const square = (colour: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40"><rect width="40" height="40" fill="${colour}"/></svg>`;

/** `«a‖b»` is `a` in the base and `b` in the pull request. */
const SORTING = lecture(
  [
    'text("# Sorting")',
    String.raw`text("We «comapre‖compare» pairs, $n^«2‖3»$ times, and **«swpa‖swap»** them. </script>")`,
    'text("See [the proof](https://example.invalid/«old‖new»).")',
    'image("square.svg"), plot({"mark": "bar", "data": {"values": [{"y": «1‖2»}]}, "encoding": {"y": {"field": "y"}}})',
    'table([{"n": 10, "time": 1}, {"n": 100, "time": «99‖98»}])',
    "xs = [3, «1‖7», 2]  # @inspect xs",
    "for _ in range(300):",
    "    xs.reverse()",
  ],
  "from lectrace import plot, table",
);
const version = (side: "$1" | "$2") => SORTING.replace(/«([^‖]*)‖([^»]*)»/g, side);
const titled = (title: string, ...more: string[]) => lecture([`text("# ${title}")`, ...more]);

function reviewIn(page: Page) {
  const review = page.getByRole("region", { name: "Changes" });
  const [before, after] = ["Before", "After"].map((name) => review.getByRole("group", { name, exact: true }));
  return {
    review,
    before: before!,
    after: after!,
    async press(name: string, arriveAt: string) {
      await page.getByRole("button", { name, exact: true }).click();
      await review.getByText(arriveAt).waitFor();
    },
  };
}

test("the comment lists every change, and the preview walks through them side by side", async () => {
  const world = await World.create();
  world.push({
    "first.py": titled("First"),
    "gone.py": titled("Gone"),
    "sorting.py": version("$1"),
    "square.svg": square("red"),
  });
  const run = world.propose({ "gone.py": null, "sorting.py": version("$2"), "square.svg": square("blue") });
  await passing(world.job(run, { upload: "false" }));
  expect(world.comment.match(/(?<=^ {2}- ).*/gm)).toEqual([
    expect.stringMatching(/^Output: `We comapre .*swpa.*` → `We compare .*swap.*`$/),
    expect.stringMatching(/^Output: .*old.* → .*new/),
    "Image replaced",
    "Chart `data.values[0].y`: `1` → `2`",
    "Table `row 2, time`: `99` → `98`",
    "Statement: `xs = [3, 1, 2]` → `xs = [3, 7, 2]`",
    "Variable `xs[1]`: `1` → `7`",
  ]);

  const { url } = world.github.artifacts.named(/\.html$/)[0]!.blob;
  const page = await newPage();
  const faults: Error[] = [];
  page.on("pageerror", (error) => faults.push(error));
  const { review, before, after, press } = reviewIn(page);
  await page.goto(url);
  await review.getByText("Change 1 of 6").waitFor();
  expect(await lineAt(page, 1)).toContain("We compare");
  await after.locator("[data-maths][data-differs] .katex").waitFor();
  expect(await before.locator("del").allInnerTexts()).toEqual(["comapre", "swpa"]);
  expect(await after.locator("ins").allInnerTexts()).toEqual(["compare", "swap"]);
  expect(await page.getByRole("button", { name: "Previous change", exact: true }).isDisabled()).toBe(true);

  await press("Next change", "Change 2 of 6");
  await review.getByRole("listitem").getByText("example.invalid/new").waitFor();

  await press("Next change", "Change 3 of 6");
  const pictureIn = async (side: typeof before) =>
    atob((await side.locator("img").getAttribute("src"))!.split(",")[1]!);
  expect([await pictureIn(before), await pictureIn(after)]).toEqual([square("red"), square("blue")]);
  await before.locator('.chart [aria-label="y: 1"]').waitFor();
  await after.locator('.chart [aria-label="y: 2"]').waitFor();

  await press("Next change", "Change 4 of 6");
  expect(await review.locator("td[data-differs]").allInnerTexts()).toEqual(["99", "98"]);
  expect((await new AxeBuilder({ page }).include(".review").setLegacyMode().analyze()).violations).toEqual(
    [],
  );

  await page.keyboard.press(".");
  expect(await lineAt(page, 5)).toContain("xs = [3, 7, 2]");
  await review.locator(".review-value").nth(1).waitFor();
  expect(await review.locator(".review-value").allInnerTexts()).toEqual([
    expect.stringMatching(/3\D+1\D+2/),
    expect.stringMatching(/7/),
  ]);

  await press("Next change", "This lecture is removed");
  expect(await page.getByRole("button", { name: "Next change", exact: true }).isDisabled()).toBe(true);
  await press("Previous change", "Change 5 of 6");

  const linked = await newPage();
  await linked.goto(url + /\[step 4\]\([^#]*(#[^)]*)/.exec(world.comment)![1]);
  await reviewIn(linked).review.getByText("Change 4 of 6").waitFor();
  expect(faults).toEqual([]);
});

test("a site that is the base's gets no comment and no preview, but corrects an earlier comment", async () => {
  const world = await World.create();
  const { rest, artifacts } = world.github;
  const push = (files: Record<string, string>, inputs = {}) =>
    passing(world.job(world.propose(files), { upload: "false", ...inputs }));
  world.push({ "a.py": titled("A") });
  const readme = await push({ "README.md": "Read me" });
  expect([rest.comments, artifacts.named(/\.html$/), readme.outputs["preview-url"]]).toEqual([[], [], ""]);
  expect(readme.summary).toContain("The site is the same as the base's.");

  await push({ "lectrace.toml": "[lectrace]\ndigits = 2\n" }, { preview: "false" });
  expect(world.comment).toContain("Setting `digits`: `4` → `2`");
  await push({ "lectrace.toml": "" });
  expect(world.comment).toContain("The site is the same as the base's.");
  expect(artifacts.named(/\.html$/)).toEqual([]);
});

test("with a large video in the course, the preview and the cache follow the size of the change", async () => {
  const world = await World.create();
  const { artifacts, caches } = world.github;
  const film = (title: string) =>
    lecture(['video("clip.mp4")', `text("${title}")`], "from lectrace import video");
  const clip = Buffer.concat([Buffer.from("\0\0\0\x18ftypmp42"), randomBytes(6e6)]);
  const job = (run: Parameters<World["job"]>[0]) => {
    const runner = world.runner(run);
    writeFiles(runner.workspace, { "clip.mp4": clip });
    return passing(runner.step({ upload: "false" }));
  };
  const megabytes = () => caches.entries.map(({ blob }) => Math.round(blob.content.length / 1e6));
  await job(world.push({ "a.py": film("One"), "b.py": film("Other") }));
  await job(world.push({ "a.py": film("Two") }));
  const proposed = await job(world.propose({ "a.py": film("Three") }));
  expect([megabytes(), proposed.outputs.reused]).toEqual([[6, 0, 0], "1"]);

  const { blob } = artifacts.named(/\.html$/)[0]!;
  expect(blob.content.length).toBeLessThan(clip.length);
  const page = await newPage();
  await page.goto(blob.url);
  expect(await lineAt(page, 1)).toContain("Three");
  await page.getByText("This video is left out of the preview").waitFor();

  caches.entries.shift();
  const evicted = await job(world.run("workflow_dispatch"));
  expect([megabytes(), evicted.outputs.traced]).toEqual([[0, 0, 6], "2"]);
});

test("when storage is full, the log and the comment say so, and what to do", async () => {
  const world = await World.create();
  const full = (msg: string) => ({ status: 403, json: { msg } });
  world.github.fail(/CreateArtifact/, full("insufficient usage to create artifact"));
  world.github.fail(/CreateCacheEntry/, full("You have reached your configured budget"));
  const step = await world.job(world.propose({ "a.py": titled("A") }));
  const remedy = /artifact storage is full\. Delete old artifacts/;
  expect([...step.warnings, ...step.errors, world.comment]).toEqual([
    expect.stringMatching(/cache storage is full\. Delete entries/),
    ...Array(4).fill(expect.stringMatching(remedy)),
  ]);
});

test("links and annotations name files from the repository's root, wherever it is checked out", async () => {
  const world = await World.create();
  world.push({ "term/a.py": titled("A") });
  const run = world.propose({ "term/a.py": titled("B", "1 / 0") });
  const runner = world.runner(run, null);
  const inner = writeFiles(path.join(runner.workspace, "repo"), { untracked: "" });
  world.repository.checkOut(inner, run.sha, `${world.github.serverUrl}/school/course`);
  const step = await runner.step({ path: "repo/term", comment: "false", preview: "false" });
  expect(step.commands[0]!.properties).toMatchObject({ file: "term/a.py", line: "5" });
  await passing(world.runner(run, null).step({ mode: "comment", path: "repo/term" }));
  expect(world.comment).toContain(`/blob/${git(inner, "rev-parse", "HEAD")}/term/a.py#L4`);
  expect(world.comment).not.toContain("repo/term");
});

test("a change is named by its notebook's cell or its module, and stored outputs are no change", async () => {
  const world = await World.create();
  const notebook = (stored: string, ...sources: string[]) =>
    JSON.stringify({
      ...{ nbformat: 4, nbformat_minor: 5, metadata: { stored } },
      cells: sources.map((source) => ({
        cell_type: source.startsWith("#") ? "markdown" : "code",
        ...{ source, metadata: {}, outputs: [{ output_type: "stream", name: "stdout", text: stored }] },
      })),
    });
  const helper = (factor: number) => `def scale(x):\n    return x * ${factor}\n`;
  world.push({
    "lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]\n',
    "book.ipynb": notebook("old", "# Book\n\n## Teh start", "x = 1\nx + 1", "y = 1"),
    "rerun.ipynb": notebook("old", "# Rerun", "x = 1"),
    "calls.py": lecture(["scale(1)"], "from _maths import scale  # @stepin"),
    "_maths.py": helper(2),
  });
  const run = world.propose({
    "book.ipynb": notebook("new", "# Book\n\n## The start", "z = 0", "x = 1\nx + 2", "y = 1\ny / 0"),
    "rerun.ipynb": notebook("new", "# Rerun", "x = 1"),
    "_maths.py": helper(3),
  });
  const step = await world.job(run, { preview: "false" });
  expect(step.commands[0]).toMatchObject({
    message: expect.stringMatching(/^In cell 4, line 2: ZeroDivisionError/),
  });
  expect(step.commands[0]!.properties).toEqual({ file: "book.ipynb", title: "The lecture book failed" });
  expect(step.summary).toContain("failed** at `book.ipynb`, cell 4, line 2");
  const blob = `${world.github.serverUrl}/school/course/blob/${run.sha}/`;
  expect(world.comment.replaceAll(blob, "").match(/^ *- (?!Steps).*/gm)).toEqual([
    "- **Fails** at [`book.ipynb`, cell 4, line 2](book.ipynb): `ZeroDivisionError: division by zero`",
    "- At [cell 1, line 1](book.ipynb), step 0",
    "  - Output: `# Book\\n\\n## Teh start` → `# Book\\n\\n## The start`",
    "- At [cell 2, line 1](book.ipynb), step 1",
    "  - Statement, new: `z = 0`",
    "- At [cell 3, line 2](book.ipynb), step 3",
    "  - Statement: `x + 1` → `x + 2`",
    "  - Output: `2` → `3`",
    "- At [cell 4, line 2](book.ipynb), step 5",
    "  - Statement, new: `y / 0`",
    "- At [line 2](_maths.py#L2) of `_maths.py` in `scale`, step 2",
    "  - Statement: `return x * 2` → `return x * 3`",
    "  - Result: `2` → `3`",
  ]);
});

test("a preview shows a lecture that no longer parses, one that is mended, and no removed cell", async () => {
  const world = await World.create();
  const broken = titled("Typo").replace("main():", "main()");
  const sheet = (key: string, ...tags: string[]) =>
    notebook(code(`key = "${key}"\nprint(key)`, "remove-cell"), code("size = len(key)", ...tags));
  const settings = { "lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]\n' };
  world.push({ ...settings, "a.py": titled("Typo"), "b.py": broken, "c.ipynb": sheet("zebra") });
  const run = world.propose({
    "a.py": broken,
    "b.py": titled("Typo"),
    "c.ipynb": sheet("zebras", "hide-input"),
  });
  await world.job(run, { upload: "false" });
  const { url } = world.github.artifacts.named(/\.html$/)[0]!.blob;
  expect(world.comment + (await (await fetch(url)).text())).not.toContain("zebra");

  const page = await newPage();
  await page.goto(url);
  await page
    .getByRole("main")
    .locator(".row.marked")
    .getByRole("alert")
    .getByText("SyntaxError")
    .first()
    .waitFor();
  const list = page.getByRole("combobox", { name: "Change" });
  const changes = await list.getByRole("option").allInnerTexts();
  expect(changes.length).toBeGreaterThanOrEqual(3);
  for (const label of changes) {
    await list.selectOption({ label });
    await page.getByRole("main", { name: label.split(" · ")[0] }).waitFor();
    expect(await page.locator(".fault").count()).toBe(0);
  }
});

test("a comparison knows the lecture's macros, and marks only the formulae that were edited", async () => {
  const world = await World.create();
  const maths = (body: string) =>
    titled(
      "Maths",
      String.raw`text(r"$\newcommand{\one}{1}$")`,
      String.raw`text(r"$$\one \label{a}$$ $\newcommand{\two}{${body}}$")`,
    );
  world.push({ "maths.py": maths("2") });
  await passing(world.job(world.propose({ "maths.py": maths("3") }), { upload: "false" }));
  const page = await newPage();
  await page.goto(world.github.artifacts.named(/\.html$/)[0]!.blob.url);
  const { review, after } = reviewIn(page);
  await after.locator(".katex-tag").waitFor();
  expect(await review.locator(".maths-error").count()).toBe(0);
  await after.locator("[data-differs]").waitFor();
  expect(await after.locator("[data-differs]").allInnerTexts()).toEqual([String.raw`\newcommand{\two}{3}`]);
});
