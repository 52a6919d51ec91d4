import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { PYTHON, PYTHON_ENV } from "../support/python.js";
import { row } from "./course.js";
import { currentLine, expect, expectStep, test } from "./fixtures.js";

const LECTURE = `from lectrace import text
def main():
    for i in range(3):
        text(f"Pass {i}")
`;
/** Runs until the test lets it end. */
const SLOW = `import os, time, lectrace
def main():
    any(time.sleep(0.05) or os.path.exists(os.environ["GATE"]) for _ in range(2000))
    lectrace.text("# At last")
`;

test("under serve, the page shows progress and mistakes, and keeps its place through edits", async ({
  page,
}) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "lectrace-live-"));
  const [course, GATE] = [path.join(folder, "course"), path.join(folder, "gate")];
  const save = (name: string, source: string) => fs.writeFileSync(path.join(course, name), source);
  fs.mkdirSync(course);
  save("a.py", LECTURE);
  const server = spawn(PYTHON, ["-P", "-m", "lectrace", "serve", "--no-open", "--port", "0"], {
    cwd: course,
    env: { ...PYTHON_ENV, GATE, NO_COLOR: "1" },
  });
  const ended = once(server, "exit");
  try {
    let said = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => (said += text));
    await expect.poll(() => said).toMatch(/http:\S+/);
    await page.goto(`${/http:\S+/.exec(said)![0]}#/?trace=a&step=3`);
    await expect(currentLine(page)).toHaveText("Pass 1", { useInnerText: true });

    save(
      "a.py",
      LECTURE.replace("def main():", "def main():\n    text('Above')\n    x = 1").replace("Pass", "Round"),
    );
    await expectStep(page, 5);
    await expect(currentLine(page)).toHaveText("Round 1", { useInnerText: true });

    save("a.py", LECTURE.replace("range(3):", "range(3)"));
    await expect(page.getByRole("alert")).toContainText("a.py:3");
    await expect(currentLine(page)).toHaveText("Round 1", { useInnerText: true });
    save("a.py", LECTURE);
    await expectStep(page, 3);
    await expect(page.getByRole("alert")).toHaveCount(0);

    save("slow.py", SLOW);
    await expect(page.getByRole("status")).toContainText("Tracing slow");
    await page.getByRole("navigation").getByRole("link", { name: "slow" }).click();
    await expect(page.getByRole("heading")).toHaveText("Tracing slow…");
    fs.writeFileSync(GATE, "");
    await expect(page.getByRole("heading", { name: "At last" })).toBeVisible();

    // A lecture that has never run has no good version to fall back on.
    save("new.py", LECTURE.replace("range(3):", "range(3)"));
    await page.getByRole("navigation").getByRole("link", { name: "new" }).click();
    await expect(row(page, 3).getByRole("alert")).toContainText("new.py:3");
    save("new.py", LECTURE.replace('{i}")', '{i}"'));
    await expect(row(page, 4).getByRole("alert")).toContainText("new.py:4");
    save("new.py", LECTURE);
    await expect(currentLine(page)).toHaveText("for i in range(3):");
    await expect(page.getByRole("alert")).toHaveCount(0);
    save("new.py", LECTURE.replace("range(3):", "range(3)"));
    await expect(page.getByRole("alert")).toContainText("new.py:3");

    server.kill("SIGINT");
    await expect(page.getByRole("status")).toContainText("has stopped");
  } finally {
    if (!server.killed) server.kill("SIGINT");
    await ended;
    fs.rmSync(folder, { recursive: true });
  }
});
