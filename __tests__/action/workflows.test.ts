import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { registerHooks } from "node:module";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { currentPage } from "../../scripts/action-docs.js";
import { evaluate } from "../e2e/support/expressions.js";
import { temporaryFolder } from "../e2e/support/files.js";
import { git } from "../e2e/support/repository.js";
import { ACTION } from "../e2e/support/step.js";
import { REUSABLE, type Workflow, type WorkflowJob } from "../e2e/support/workflow.js";
import { lectrace, PYTHON, ROOT } from "../support/python.js";

// The parser imports its schemas without saying that they are JSON, which Node insists on.
registerHooks({
  load: (url, context, next) =>
    next(
      url,
      /workflow-parser.*\.json$/.test(url) ? { ...context, importAttributes: { type: "json" } } : context,
    ),
});
const { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } =
  await import("@actions/workflow-parser");
const { parseAction } = await import("@actions/workflow-parser/actions/action-parser");

type Job = Partial<WorkflowJob> & { uses?: string; with?: object };

const read = (name: string) => fs.readFileSync(path.join(ROOT, name), "utf8");
const OWN = fs
  .readdirSync(path.join(ROOT, ".github/workflows"))
  .map((name) => [name, read(`.github/workflows/${name}`)]);
const DOCUMENTED = ["README.md", "docs/action.md", "docs/security.md"].flatMap((page) =>
  [...read(page).matchAll(/```yaml\n([^]*?)```/g)]
    .filter(([, text]) => /^jobs:/m.test(text!))
    .map(([, text], at) => [`example ${at + 1} in ${page}`, text!]),
);

async function check(content: string): Promise<void> {
  const { context, value } = parseWorkflow({ name: "workflow.yml", content }, new NoOperationTraceWriter());
  if (value) await convertWorkflowTemplate(context, value);
  expect(context.errors.getErrors().map(({ message }) => message)).toEqual([]);

  const { jobs } = parse(content) as { jobs: Record<string, Job> };
  for (const job of Object.values(jobs)) {
    if (job.uses) {
      expect(job.uses).toBe("lectrace/action/.github/workflows/lectures.yml@v1");
      expect(REUSABLE.on.workflow_call.inputs).toMatchObject(anyOf(job.with));
      // A called workflow that asks for more than it is granted does not start.
      for (const called of Object.values(REUSABLE.jobs))
        expect(job.permissions).toMatchObject(called.permissions ?? {});
    }
    for (const step of job.steps ?? [])
      if (isOurs(step.uses)) expect(ACTION.inputs).toMatchObject(anyOf(step.with));
    for (const [, id, output] of JSON.stringify(job).matchAll(/steps\.([\w-]+)\.outputs\.([\w-]+)/g)) {
      const step = job.steps!.find((one) => one.id === id);
      expect(step, id).toBeDefined();
      if (isOurs(step!.uses)) expect(Object.keys(ACTION.outputs)).toContain(output);
    }
  }
  for (const [, name, output] of content.matchAll(/(?:needs|jobs)\.([\w-]+)\.outputs\.([\w-]+)/g))
    expect(Object.keys(jobs[name!]?.outputs ?? {})).toContain(output);
}

const isOurs = (uses = "") => uses.startsWith("./") || uses.startsWith("lectrace/action@");
const anyOf = (given: object = {}) =>
  Object.fromEntries(Object.keys(given).map((name) => [name, expect.anything()]));

test.each([...OWN, ...DOCUMENTED])(
  "%s is valid, and names only inputs and outputs that exist",
  (_, content) => check(content!),
);

test("so are the workflows that lectrace init writes, and they are those of the README and the manual", async () => {
  const written = (course: string) => {
    const folder = temporaryFolder({ [`${course}/notes.txt`]: "" });
    git(folder, "init");
    lectrace(path.join(folder, course), "init");
    return ["lectrace.yml", "lectrace-comments.yml"].map((name) =>
      fs.readFileSync(path.join(folder, ".github/workflows", name), "utf8"),
    );
  };
  for (const content of written("term")) await check(content);
  const [building, commenting] = written(".");
  for (const page of ["README.md", "docs/action.md"])
    expect(read(page), page).toContain(`yaml\n${building}\`\`\``);
  expect(read("docs/action.md")).toContain(`yaml\n${commenting}\`\`\``);
});

test.each([
  ["pull_request", "student/course", "main", true],
  ["pull_request", "school/course", "dependabot/uv/numpy", true],
  ["pull_request", "school/course", "typos", false],
  ["push", "student/course", "main", false],
])(
  "after a %s from %s, branch %s, the workflow for forks runs: %s",
  (event, full_name, head_branch, runs) => {
    const [, text] = DOCUMENTED.find(([, content]) => content!.includes("workflow_run"))!;
    const finished = { workflow_run: { event, head_branch, head_repository: { full_name } } };
    const github = { repository: "school/course", event: finished };
    expect(evaluate((parse(text!) as Workflow).jobs.comment!.if!, { github })).toBe(runs);
  },
);

test("those checks catch a misspelt key, input or output", async () => {
  const workflow = read(".github/workflows/lectures.yml");
  for (const right of ["permissions:", "mode: ", "lectrace.outputs.digest", "build.outputs.digest"])
    await expect(check(workflow.replace(right, right.replace(/\w(?=\W*$)/, "x"))), right).rejects.toThrow();
});

test("action.yml is valid", () => {
  const { context, value } = parseAction(
    { name: "action.yml", content: read("action.yml") },
    new NoOperationTraceWriter(),
  );
  expect([context.errors.getErrors(), value !== undefined]).toEqual([[], true]);
});

test("zizmor finds nothing, at its most pedantic", () => {
  const zizmor = path.join(path.dirname(PYTHON), "zizmor");
  const { status, stdout, stderr } = spawnSync(
    zizmor,
    ["--offline", "--persona=pedantic", ".github/workflows", "action.yml"],
    { cwd: ROOT, encoding: "utf8" },
  );
  expect(status, stdout + stderr).toBe(0);
});

test("in the reusable workflow, a job that may write checks out no course and runs no lecture", () => {
  const writers = Object.values(REUSABLE.jobs).filter((job) =>
    Object.values(job.permissions ?? {}).includes("write"),
  );
  expect(writers).toHaveLength(2);
  for (const step of writers.flatMap((job) => job.steps)) {
    if (isOurs(step.uses)) expect(["comment", "verify"]).toContain(step.with!.mode);
    else if (step.uses!.startsWith("actions/checkout@"))
      expect(step.with!.repository).toBe("${{ job.workflow_repository }}");
  }
});

test("those jobs do not follow lectures onto a self-hosted runner", () => {
  const { inputs } = REUSABLE.on.workflow_call;
  for (const job of Object.values(REUSABLE.jobs)) {
    const writes = Object.values(job.permissions ?? {}).includes("write");
    expect(job["runs-on"]).toBe(writes ? "${{ inputs.deploy-runs-on }}" : "${{ inputs.runs-on }}");
  }
  expect(inputs["deploy-runs-on"]!.default).toBe("ubuntu-latest");
});

test("no message advises an input that the reusable workflow lacks, unless it is left out there", () => {
  const lacking = Object.keys(ACTION.inputs).filter((name) => !(name in REUSABLE.on.workflow_call.inputs));
  const advice = new RegExp(`\\b(set|give|choose|raise)\\b[^"\\n]{0,40}"(${lacking.join("|")})\\b`, "i");
  const sources = fs
    .readdirSync(path.join(ROOT, "src/action"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => read(`src/action/${name}`));
  expect(sources.join("\n")).toMatch(advice);
  // Whoever is told to leave an input out has set it.
  const unguarded = sources
    .join("\n")
    .replace(/outsideReusableWorkflow\(\s*'.*'|leave out "install: false"/g, "");
  expect(advice.exec(unguarded)?.[0]).toBeUndefined();
});

test("every job that builds is given each input that the workflow shares with the action", () => {
  const shared = Object.keys(REUSABLE.on.workflow_call.inputs).filter(
    (name) => name in ACTION.inputs && !["comment", "preview", "wait"].includes(name),
  );
  for (const job of [REUSABLE.jobs.trace!, REUSABLE.jobs.build!])
    for (const name of shared) expect(job.steps.at(-1)!.with![name]).toBe(`\${{ inputs.${name} }}`);
});

test("the tables in docs/action.md are current; npm run docs:action rewrites them", async () => {
  expect(read("docs/action.md")).toBe(await currentPage());
});
