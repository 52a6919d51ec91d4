/** Retakes docs/images with the built viewer and action. `npm run docs:pictures -- -t NAME` takes one picture. */
import { type Browser, chromium, type Page } from "@playwright/test";
import path from "node:path";
import { preview } from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { type Files, temporaryFolder } from "../../__tests__/e2e/support/files.js";
import { passing, World } from "../../__tests__/e2e/support/world.js";
import { lectrace } from "../../__tests__/support/python.js";
import config from "../../playwright.config.js";
import { lectureOf, read, save } from "./manual.js";

const [README, TUTORIAL, RECIPES] = ["README.md", "docs/tutorial.md", "docs/recipes.md"];
const SETTINGS = '[lectrace]\ntitle = "Algorithms"\n';
const WIDTH = 1000;

let browser: Browser;
beforeAll(async () => void (browser = await chromium.launch(config.use?.launchOptions)));
afterAll(() => browser.close());

async function open(url: string, height: number, width = WIDTH): Promise<Page> {
  const viewport = { width, height };
  const page = await browser.newPage({ viewport, deviceScaleFactor: 1.5, reducedMotion: "reduce" });
  onTestFinished(() => page.close());
  await page.goto(url);
  await page.locator('[aria-current="step"]').waitFor();
  return page;
}

/** Builds a course of one lecture, and gives its address, to which fields can be added. */
async function publish(files: Files): Promise<string> {
  const course = temporaryFolder({ "lectrace.toml": SETTINGS, ...files });
  const { status, stderr } = lectrace(course, "build", "--offline");
  expect([status, stderr]).toEqual([0, ""]);
  const server = await preview({
    configFile: false,
    build: { outDir: path.join(course, "_site") },
    preview: { host: "127.0.0.1", port: 0 },
  });
  onTestFinished(() => server.close());
  return `${server.resolvedUrls!.local[0]}#/?`;
}

function publishExample(page: string, picture: string, files: Files = {}): Promise<string> {
  return publish({ "lecture.py": lectureOf(page, picture), ...files });
}

async function scrollToTop(page: Page): Promise<void> {
  await page.waitForLoadState("networkidle");
  await page.getByRole("main").evaluate((main) => main.scrollTo(0, 0));
}

test.each([
  ["viewer", README, "step=61", 580],
  ["first-lecture", TUTORIAL, "step=13", 600],
  ["first-question", TUTORIAL, "step=3&part=0", 500],
  ["calls", RECIPES, "step=37", 570],
  ["memory", RECIPES, "step=6", 450],
  ["bars", RECIPES, "step=19", 520],
  ["grid", RECIPES, "step=22", 500],
  ["error", RECIPES, "step=4", 620],
])("%s", async (picture, manualPage, fields, height) => {
  const page = await open((await publishExample(manualPage, picture)) + fields, height);
  await scrollToTop(page);
  await save(page, picture);
});

test("predict", async () => {
  const page = await open(`${await publishExample(RECIPES, "predict")}step=3&part=0`, 680);
  await page.getByRole("textbox", { name: "Your prediction" }).fill("-3");
  await page.keyboard.press("Enter");
  await scrollToTop(page);
  await save(page, "predict");
});

test("notebook", async () => {
  const site = await publish({
    "hashing.ipynb": read("examples/09_hashing.ipynb"),
    "lectrace.toml": `${SETTINGS}scripts = ["*.ipynb"]\n`,
  });
  await save(await open(`${site}step=17`, 520), "notebook");
});

test("editing", async () => {
  const site = await publishExample(RECIPES, "bars", { "lectrace.toml": `${SETTINGS}editable = true\n` });
  const page = await open(`${site}step=1`, 540, 1280);
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  await page.getByRole("textbox", { name: "Source" }).press("ControlOrMeta+a");
  await page.keyboard.insertText(lectureOf(RECIPES, "bars").replace(/\[5, .*\]/, "[9, 8, 6, 5, 3, 2, 1]"));
  await page.locator('[data-python="ready"]').waitFor({ state: "attached", timeout: 120_000 });
  await page.getByRole("button", { name: "Run", exact: true }).click();
  await page.getByText(/^Ran in/).waitFor({ timeout: 120_000 });
  await save(page, "editing");
});

test("embed", async () => {
  const site = await publishExample(RECIPES, "bars");
  await save(await open(`${site}embed=1&step=19`, 450, 700), "embed");
});

test("handout", async () => {
  const page = await open(await publishExample(RECIPES, "error"), 440, 760);
  await page.emulateMedia({ media: "print" });
  await page.evaluate("dispatchEvent(new Event('beforeprint'))");
  // In place of the paper's margin.
  await page.locator("body").evaluate((body) => (body.style.padding = "24px"));
  await save(page, "handout");
});

test("review", async () => {
  const before = lectureOf(TUTORIAL, "first-question");
  const after = before.replace("remember the best", "keep the largest").replace("93", "39");
  const world = await World.create();
  world.push({ "lectrace.toml": SETTINGS, "02_largest.py": before });
  await passing(world.job(world.propose({ "02_largest.py": after }), { upload: "false" }));
  const quoted = read(TUTORIAL).match(/(?<=^> {3}- ).*/gm)!;
  for (const line of quoted) expect(world.comment).toContain(line);
  const page = await open(world.github.artifacts.named(/\.html$/)[0]!.blob.url, 560);
  await page.getByText(/Change 1 of/).waitFor();
  await save(page, "review");
});
