/** `npm run dev`, in a copy of the project, since the test edits the viewer's source. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ROOT } from "../support/python.js";
import { button, PATIENTLY, run, write } from "./editingFixture.js";
import { currentLine, expect, expectStep, test } from "./fixtures.js";

const LECTURE = `from lectrace import image, text
def main():
    image("dot.svg", alt="A dot")
    text("One")
    text("Two")
`;

function copyProject(): string {
  const copy = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "lectrace-dev-")));
  for (const name of [
    "package.json",
    "tsconfig.base.json",
    "tsconfig.json",
    "vite.config.ts",
    "scripts",
    "src",
  ])
    fs.cpSync(path.join(ROOT, name), path.join(copy, name), { recursive: true });
  // The packages are linked one by one, so that Vite's cache in `node_modules` is the copy's own.
  fs.mkdirSync(path.join(copy, "node_modules"));
  const packages = fs.readdirSync(path.join(ROOT, "node_modules")).filter((name) => !name.startsWith("."));
  for (const name of [".venv", "python", "viewer-dist", ...packages.map((one) => `node_modules/${one}`)])
    fs.symlinkSync(path.join(ROOT, name), path.join(copy, name), "junction");
  return copy;
}

test("npm run dev follows the viewer's source and the course, on one step, until Ctrl-C", async ({
  page,
}) => {
  test.skip(process.platform === "win32", "Node cannot send Ctrl-C on Windows");
  test.setTimeout(300_000);
  const project = copyProject();
  const course = path.join(project, "courses/first");
  const edit = (file: string, change: (text: string) => string) =>
    fs.writeFileSync(path.join(project, file), change(fs.readFileSync(path.join(project, file), "utf8")));
  fs.mkdirSync(course, { recursive: true });
  fs.writeFileSync(path.join(course, "talk.py"), LECTURE);
  fs.writeFileSync(path.join(course, "dot.svg"), '<svg xmlns="http://www.w3.org/2000/svg" width="37"/>');
  fs.writeFileSync(path.join(course, "lectrace.toml"), "[lectrace]\neditable = true\n");

  // It has a process group of its own, as a terminal would give it. The flag keeps it from installing.
  const dev = spawn("npm", ["run", "dev", "--ignore-scripts", "first"], {
    cwd: path.dirname(course),
    env: { ...process.env, npm_config_update_notifier: "false" },
    detached: true,
  });
  let said = "";
  for (const stream of [dev.stdout, dev.stderr]) stream.on("data", (text) => (said += text));
  // Both servers hold the pipe of standard error, so it closes only when both have ended.
  const ended = once(dev, "close");
  try {
    await expect.poll(() => said, PATIENTLY).toMatch(/http:\/\/127\.0\.0\.1:\d+\//);
    await page.goto(`${/http:\S+/.exec(said)![0]}#/?trace=talk&step=1`);
    await expect(currentLine(page)).toContainText("One", PATIENTLY);
    await expect(page.getByAltText("A dot")).toHaveJSProperty("naturalWidth", 37);
    await page.keyboard.press("ArrowRight");
    await expectStep(page, 2);

    let loads = 0;
    page.on("load", () => loads++);
    edit("src/viewer/base.css", (css) => `${css}body { order: 7; }`);
    await expect(page.locator("body")).toHaveCSS("order", "7");
    edit("courses/first/talk.py", (source) => source.replace("Two", "Saved"));
    await expect(currentLine(page)).toContainText("Saved");
    expect(loads).toBe(0);

    edit("src/viewer/App.tsx", (source) =>
      source.replace("function App() {", '$& document.body.dataset.edited = "yes";'),
    );
    await expect(page.locator("body")).toHaveAttribute("data-edited", "yes", PATIENTLY);
    await expectStep(page, 2);

    await button(page, "Edit").click();
    await write(page, "print(6 * 7)\n");
    await run(page);
    await expect(page.getByRole("log")).toHaveText("42");
  } finally {
    if (dev.exitCode === null) process.kill(-dev.pid!, "SIGINT");
    await ended;
    fs.rmSync(project, { recursive: true });
  }
  expect(said).not.toMatch(/Traceback|error/i);
});
