import fc from "fast-check";
import { lexer, type Token, type Tokens, walkTokens } from "marked";
import { expect, test } from "vitest";
import { buildSummary } from "../../../src/action/building/summary.js";
import type { LectureChange } from "../../../src/trace/diff/change.js";
import { code, row } from "../../../src/action/markdown.js";
import { renderReport } from "../../../src/action/pull-request/render.js";
import type { Report } from "../../../src/action/pull-request/report-data.js";

const REPOSITORY = "https://github.localhost/school/course";
const ORIGIN = { repositoryUrl: REPOSITORY, runUrl: `${REPOSITORY}/actions/runs/1`, course: "." };
const SEEDED = { seed: 9, numRuns: 400 };

const PIECES = [
  ...[
    "@team",
    "#12",
    "GH-12",
    ":smile:",
    "$x$",
    "deadbeef1",
    "www.a.invalid",
    "http://a.invalid",
    "a@b.invalid",
  ],
  ...[
    "<b>",
    "</sub>",
    "<!--",
    "&amp;",
    "![",
    "](",
    "```",
    "---",
    "1. ",
    "word",
    "../",
    "\u202e",
    "\ud800",
    "\u2028",
  ],
  ...[..."`|\\*_~[]()<>#!.: \n\r\t\0"],
];
const hostile = fc
  .array(
    fc.oneof(
      { arbitrary: fc.constantFrom(...PIECES), weight: 6 },
      fc.string({ unit: "binary", maxLength: 2 }),
    ),
    { maxLength: 8 },
  )
  .map((parts) => parts.join(""));

function changed(id: string, text: string): LectureChange {
  return {
    ...{ id, title: text, renamedFrom: text, before: 10, after: 1200 },
    error: { type: text, message: text, file: `${id}.py`, line: 3 },
    functions: [{ name: text, before: 1, after: 2 }],
    differences: [
      {
        step: 1,
        line: 2,
        file: `x${text}`,
        function: text,
        details: [
          { subject: "variable", name: `x${text}`, before: text, after: text, others: [{ after: text }] },
        ],
      },
    ],
  };
}

function report(lectures: LectureChange[], more: Partial<Report> = {}): Report {
  return {
    version: 1,
    title: "Course",
    commit: "a".repeat(40),
    base: {},
    lectures,
    preview: { artifact: 5 },
    ...more,
  };
}

/** The document's structure, its links, and the text in which GitHub would look for mentions and the like. */
function read(markdown: string) {
  const parts = { structure: [] as string[], links: [] as string[], text: "" };
  walkTokens(lexer(markdown), (token: Token) => {
    if (token.type === "link") parts.links.push(token.href);
    if (token.type === "text") parts.text += token.tokens ? "" : `${token.text} `;
    else if (token.type === "table")
      parts.structure.push(
        `table ${(token as Tokens.Table).rows.map((cells) => cells.at(-1)!.text.slice(-10))}`,
      );
    else if (!["codespan", "link", "space"].includes(token.type)) parts.structure.push(token.type);
  });
  return parts;
}

test("the summary has the builder's settings as one block, ready to paste", () => {
  const settings = '# Errors.\n[lectrace.files."a `b` [1].py"]\nraises = true';
  const causes = [{ cause: "A syntax error", remedy: "Mend it", lectures: ["a"] }];
  const remedies = { causes, settings: `${settings}\n`, effect: "Paste this." };
  const warnings = [{ file: "a.py", line: 1, message: "Look" }];
  const page = buildSummary({ title: "T", output: "", digest: "", lectures: [], warnings, remedies });
  const blocks = lexer(page).filter((token): token is Tokens.Code => token.type === "code");
  expect(blocks.map(({ text }) => text.trimEnd())).toEqual([settings]);
});

test("whatever a course's text is, it adds no markup, link or mention to a report or a summary", () => {
  const pages = (id: string, text: string) => [
    renderReport(report([changed(id, text)], { title: `${text} ` }), { ...ORIGIN, course: `x${id}` }, 65_000),
    renderReport(report([changed(id, text)], { base: { problem: `x${text}` } }), ORIGIN, 65_000),
    renderReport(report([], { problem: `x${text}` }), ORIGIN, 65_000),
    buildSummary({
      ...{ title: text, output: "", digest: "", warnings: [{ file: `x${id}`, line: 1, message: text }] },
      remedies: {
        causes: [{ cause: "An error", remedy: "Mend it", lectures: [id] }],
        settings: `# ${text}\n[${id}]`,
        effect: "Paste this.",
      },
      lectures: [
        {
          id,
          title: text,
          steps: 1,
          status: "failed",
          error: { type: text, message: text, file: id, line: 1, traceback: text },
        },
      ],
    }),
  ];
  const plain = pages("id", "text").map(read);
  fc.assert(
    fc.property(hostile, hostile, (id, text) => {
      for (const [index, page] of pages(id, text).map(read).entries()) {
        expect(page.structure).toEqual(plain[index]!.structure);
        expect(page.text).not.toMatch(/[@#$&<\u202e]|GH-\d|:\w+:|[0-9a-f]{7}/i);
        for (const link of page.links)
          expect(new URL(link).href).toMatch(
            /^https:\/\/github\.localhost\/school\/course\/(blob\/a{40}|commit|actions)\//,
          );
      }
    }),
    SEEDED,
  );
});

test("visible text reads the same in a table cell as it was written", () => {
  const visible = fc
    .string({ unit: fc.constantFrom(..."ab `|\\*<&[@"), minLength: 1 })
    .filter((text) => text.trim() !== "");
  fc.assert(
    fc.property(visible, (text) => {
      const table = lexer(`${row("A", "B")}\n|-|-|\n${row(code(text), "end")}`)[0] as Tokens.Table;
      const [[span], [end]] = table.rows[0]!.map(({ tokens }) => tokens) as [
        [Tokens.Codespan],
        [Tokens.Text],
      ];
      expect([span.type, span.text.replaceAll("\u200b", ""), end.text]).toEqual(["codespan", text, "end"]);
    }),
    SEEDED,
  );
});

test("an ordinary title is not set as code", () => {
  const title = "Lecture 3: What's a tree (in-order), größer?";
  expect(renderReport(report([changed("a", title)]), ORIGIN, 65_000)).toContain(`| \`a\` ${title} |`);
});

test("places past the tenth are folded, and give way when the comment is short of room", () => {
  const differences = Array.from({ length: 150 }, (_, at) => ({
    line: at + 1,
    details: [{ subject: "output" as const, before: "a", after: "b" }],
  }));
  const lecture = { id: "a", title: "A", before: 1, after: 1, functions: [], differences, unlisted: 7 };
  const roomy = renderReport(report([lecture]), ORIGIN, 65_000);
  expect(roomy.match(/^- At /gm)).toHaveLength(100);
  expect(roomy).toMatch(
    /\[line 10\].*\n.*\n\n<details><summary>147 more places[^]*- And 57 more places\n\n<\/details>/,
  );
  const tight = renderReport(report(Array(20).fill(lecture)), ORIGIN, 16_000);
  expect([tight.match(/^- At /gm)!.length, tight.match(/^- And 154 more places/gm)!.length]).toEqual([
    60, 20,
  ]);
});

test("500 changed lectures each keep their row, and failures come first", () => {
  const lectures = Array.from({ length: 500 }, (_, at) => ({
    ...changed(
      `part_${at % 9}/lecture_${at}_on_search_trees`,
      "A title of a usual length, or rather longer than that",
    ),
    renamedFrom: undefined,
    ...(at < 499 && { error: undefined }),
  }));
  const markdown = renderReport(report(lectures), ORIGIN, 65_000);
  expect(markdown.length).toBeLessThanOrEqual(65_000);
  const rows = markdown.match(/^\| `.*/gm)!;
  expect([rows.length, rows[0]]).toEqual([500, expect.stringMatching(/lecture_499.*failed/)]);
  expect(markdown).toMatch(/\*\*Fails\*\*[^]*no room here for the details of \d+ more lectures/);
});

test.each([16_000, 65_000])("no report is longer than %i characters", (length) => {
  const huge = "`\0|".repeat(2000);
  const lectures = Array.from({ length: 600 }, (_, at) => changed(`${at}${huge}`, huge));
  const problem = `${huge}\n`.repeat(50);
  for (const more of [{}, { base: { problem } }, { problem }])
    expect(
      renderReport(report(lectures, { title: huge, ...more }), ORIGIN, length).length,
    ).toBeLessThanOrEqual(length);
});
