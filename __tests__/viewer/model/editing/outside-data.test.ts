/** A link and an edited run's reply are a stranger's data. */
import fs from "node:fs";
import path from "node:path";
import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { readIndex, readTrace } from "../../../../src/trace/read.js";
import type { Rendering } from "../../../../src/trace/renderings.js";
import { confined } from "../../../../src/viewer/model/editing/addresses.js";
import { packEdits, unpackEdits } from "../../../../src/viewer/model/editing/link.js";
import { changesIn } from "../../../../src/viewer/model/editing/project.js";
import { readReply } from "../../../../src/viewer/model/editing/reply.js";
import { ROOT } from "../../../support/python.js";

const read = (file: string) => fs.readFileSync(path.join(ROOT, "__tests__/fixtures/site-v1", file), "utf8");
const TRACE = { ...readTrace(read(readIndex(read("traces/index.json")).lectures[0]!.trace)), version: 2 };
const SUMMARY = '{"problems": [], "question": null}';
const [KNOWN, NEW] = ["https://example.org/known.png", "https://example.org/known.png?new"];

test("a link holds JSON, deflated, in base64 for URLs", async () => {
  const changes = { "a.py": 'print("é ☃ ???>>>")\n'.repeat(3000) };
  expect(await packEdits(changes)).toMatch(/^[\w-]+$/);
  expect(await unpackEdits(await packEdits(changes))).toEqual(changes);
  expect(await unpackEdits(deflateSync('{"a.py":"x"}').toString("base64url"))).toEqual({ "a.py": "x" });
});

test("a link that is cut off or unpacks to too much is refused, and names only the lecture's files", async () => {
  for (const word of ["%", "AAAA", deflateSync(`"${" ".repeat(3e6)}"`).toString("base64url")])
    await expect(unpackEdits(word)).rejects.toThrow();
  const edits = JSON.parse(
    '{"a.py": "new", "b.py": 1, "../c.py": "x", "constructor": "x", "__proto__": "x"}',
  );
  expect(changesIn(edits, { "a.py": "old", "b.py": "old" })).toEqual({ "a.py": "new" });
});

test("a reply is refused if its summary or its lines are made up", () => {
  const reply = (summary: string, change = {}) =>
    readReply(summary, JSON.stringify({ ...TRACE, ...change }), new Map());
  expect(reply(SUMMARY).trace.steps).toEqual(TRACE.steps);
  expect(() => reply('{"problems": [{"line": "1"}], "question": null}')).toThrow("damaged");
  expect(() => reply(SUMMARY, { statements: [[1e12, 1e12, 0]] })).toThrow("damaged");
});

const chart = (spec: object) => ({ type: "plot", spec }) as Rendering;
const graph = (style: object) => ({ type: "graph", spec: { stylesheet: [{ style }] } }) as Rendering;
const shown = (run: Rendering, lecture: Rendering) =>
  confined({ ...TRACE, renderings: [run] }, { ...TRACE, renderings: [lecture] }, [])[0];

test.for<[string, (url: string) => Rendering]>([
  ["an image", (src) => ({ type: "image", src })],
  ["an animation's frame", (url) => ({ type: "image", src: KNOWN, frames: [KNOWN, url] })],
  ["a style", (url) => ({ type: "text", text: "", style: { background: `image-set("${url}" 1x)` } })],
  ["a chart's data", (url) => chart({ layer: [{ data: { url } }] })],
  ["an image mark", (at) => chart({ data: { values: [{ at }] }, encoding: { url: { field: "at" } } })],
  ["a tooltip's picture", (image) => chart({ data: { values: [{ image }] } })],
  ["a chart's paint", (url) => chart({ mark: { fill: `url(${url})` } })],
  ["a chart's input", (src) => chart({ params: [{ bind: { input: "image", src } }] })],
  ["a graph's picture", (url) => graph({ "background-image": url })],
])("%s may name only what the lecture names", ([, make]) => {
  expect(shown(make(KNOWN), make(KNOWN))).toEqual(make(KNOWN));
  expect(shown(make(NEW), make(KNOWN))).toMatchObject({
    type: "notice",
    text: expect.stringMatching(/^Not shown/),
  });
});

test("an update that is not shown still replaces its display", () => {
  const update: Rendering = { type: "image", src: NEW, display: 3, update: true };
  expect(shown(update, chart({}))).toMatchObject({ type: "notice", display: 3, update: true });
});

test("a chart that only mentions an address is shown", () => {
  const values = [{ url: NEW, note: "url(x)" }];
  const plain = chart({
    $schema: NEW,
    title: "a \\d+ or \\alpha",
    data: { values },
    transform: [{ filter: "test(/\\d/, datum.a)" }],
  });
  expect(shown(plain, chart({}))).toEqual(plain);
});

test("a citation keeps what the build looked up, and a new one leads nowhere", () => {
  const own: Rendering = { type: "link", text: "[Ada 1843]", reference: { url: KNOWN, title: "Notes" } };
  expect(shown({ type: "link", text: KNOWN, reference: { url: KNOWN } }, own)).toEqual(own);
  expect(shown({ type: "link", text: "new", reference: { url: NEW } }, own)).toEqual({
    type: "link",
    text: "new",
    reference: {},
  });
});
