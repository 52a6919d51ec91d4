import { zipSync } from "fflate";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { TOKENS } from "./github/messages.js";
import { DENIED } from "./github/rest.js";
import { lecture } from "./support/files.js";
import { passing, World } from "./support/world.js";

/** A pull request that a job with a read-only token has built, and ways to post its report. */
async function builtFromFork() {
  const world = await World.create();
  world.push({ "a.py": lecture(['text("# Before")']) });
  const run = world.propose({ "a.py": lecture(['text("# After")']) });
  const built = await passing(
    world.job(run, { token: TOKENS.read, preview: "false", upload: "false", cache: "false" }),
  );
  const finished = {
    ...{ id: run.id, event: "pull_request", pull_requests: [] },
    ...{ head_sha: world.repository.tip("proposal"), head_branch: "proposal" },
    head_repository: { owner: { login: "student" } },
  };
  const [own, following] = [run, world.run("workflow_run", { workflow_run: finished })].map((one) =>
    world.runner(one, null),
  );
  return {
    world,
    built,
    post: (token = TOKENS.write) => own!.step({ mode: "comment", token }),
    postAfterwards: () => following!.step({ mode: " Comment" }),
    replaceReport: (files: Record<string, string>) => {
      const zip = zipSync(
        Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
      );
      world.github.artifacts.replace(world.github.artifacts.named(/report/)[0]!, zip);
    },
  };
}

test("with a read-only token the report goes to the summary, and workflow_run can post it", async () => {
  const { world, built, postAfterwards } = await builtFromFork();
  expect(built.commands).toMatchObject([
    { name: "notice", message: expect.stringContaining("job summary only") },
  ]);
  expect(built.summary).toContain("`# Before` → `# After`");
  expect(world.github.rest.comments).toEqual([]);

  world.github.fail(/runs\/\d+\/artifacts/, DENIED);
  expect((await postAfterwards()).errors[0]).toContain('Give the job "actions: read"');

  world.github.mend();
  await passing(postAfterwards());
  expect(world.comment).toContain("`# Before` → `# After`");
  expect(world.comment, "links to the run that built").toContain("/actions/runs/2)");
});

test("a run for an older commit leaves the comment alone", async () => {
  const { world, post, postAfterwards } = await builtFromFork();
  world.propose({ "README.md": "" });
  await passing(post());
  await passing(postAfterwards());
  expect(world.github.rest.comments).toEqual([]);
});

test("its own comment is found on a later page, and another's copy of it is never edited", async () => {
  const { world, post } = await builtFromFork();
  const { comments } = world.github.rest;
  await passing(post());
  const ours = comments[0]!;
  const body = `${ours.body.split("\n")[0]}\nOld`;
  ours.body = body;
  const copies = Array.from({ length: 230 }, (_, at) => ({
    id: 1000 + at,
    pull: 7,
    body,
    user: { login: "student", type: "User" as const },
  }));
  comments.unshift(...copies);

  await passing(post());
  expect(comments.filter((comment) => comment.body !== body)).toEqual([ours]);
  for (let time = 0; time < 2; time++) await passing(post(TOKENS.personal));
  expect(comments.slice(230).map(({ user }) => user.login)).toEqual(["github-actions[bot]", "instructor"]);
});

test("rate limits and server faults are waited out, without a second comment", async () => {
  const { world, post } = await builtFromFork();
  const soon = { "retry-after": "0" };
  world.github.fail(
    /GET .*pulls/,
    { status: 429, headers: soon, json: { message: "Too many" } },
    { times: 1 },
  );
  world.github.fail(
    /GET .*comments/,
    { status: 403, headers: soon, json: { message: "Secondary rate limit" } },
    { times: 1 },
  );
  world.github.fail(/POST .*comments/, { status: 502, headers: soon }, { times: 1, applied: true });
  await passing(post());
  expect(world.comment).toContain("# After");

  world.github.fail(/PATCH/, { status: 503, headers: soon, json: { message: "Unavailable" } });
  const step = await post();
  expect([step.status, step.warnings]).toEqual([
    0,
    [expect.stringMatching(/could not be posted.*Unavailable/)],
  ]);
  expect(step.summary).toContain("# After");
});

test("a report is data: it cannot choose markup, links, a pull request or where its files go", async () => {
  const { world, postAfterwards, post, replaceReport } = await builtFromFork();
  const lectures = Array.from({ length: 900 }, (_, at) => ({
    id: `lecture-${at}`,
    title: "<img src=x> @team",
    after: 1,
    functions: [],
    differences: [],
  }));
  const report = {
    version: 1,
    title: "[x](//example.invalid)",
    commit: "a".repeat(40),
    base: {},
    lectures,
    pull: 8,
  };
  const outside = path.join(world.folder, "outside");
  replaceReport({ "report.json": JSON.stringify(report), "../../../../outside": "x", [outside]: "x" });
  world.github.rest.longestComment = 20_000;
  await passing(postAfterwards());
  expect(world.comment).toContain("### Changes to `[x](//example.invalid)`");
  expect(world.comment, "shortened after the 422").toMatch(/And \d+ more/);
  expect(world.github.rest.comments[0]!.pull).toBe(7);
  expect(fs.existsSync(outside)).toBe(false);

  const posted = world.comment;
  for (const [content, reason] of [
    [JSON.stringify({ ...report, commit: "x) @team" }), "commit is wrong"],
    [JSON.stringify({ ...report, preview: { artifact: "1) @team" } }), "preview.artifact is wrong"],
    ["\n::warning::", "JSON"],
    [" ".repeat(21e6), "larger than 20 MB"],
  ] as const) {
    replaceReport({ "report.json": content });
    const step = await post();
    expect([step.status, step.commands]).toMatchObject([
      1,
      [{ name: "error", message: expect.stringContaining(reason) }],
    ]);
  }
  expect(world.comment).toBe(posted);

  world.github.artifacts.all = [];
  expect((await post()).warnings[0]).toContain("The run has no report");
});
