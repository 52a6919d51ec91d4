import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { lectrace, PYTHON, PYTHON_ENV } from "../support/python.js";
import { currentLine, expect, expectStep, test as base } from "./fixtures.js";

const LECTURE = `from lectrace import text
import _helper

def main():
    text("# Saving")
    text(f"The helper says {_helper.WORD}.")
    answer = 6 * 7  # @inspect answer
    text("The end.")
`;

interface Author {
  folder: string;
  save: (name: string, content: string) => void;
  /** Starts `lectrace serve` and gives its address. */
  serve: () => Promise<string>;
}

const test = base.extend<{ author: Author }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  author: async ({}, use) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "lectrace-authoring-"));
    let stop = (): Promise<unknown> => Promise.resolve();
    await use({
      folder,
      save: (name, content) => fs.writeFileSync(path.join(folder, name), content),
      async serve() {
        const words = ["-P", "-m", "lectrace", "serve", "--no-open", "--offline", "--port", "0"];
        const server = spawn(PYTHON, words, { cwd: folder, env: PYTHON_ENV });
        const exited = once(server, "exit");
        stop = () => (server.kill(), exited);
        let printed = "";
        server.stdout.on("data", (chunk: Buffer) => (printed += chunk.toString()));
        await expect.poll(() => printed).toContain("watching");
        return /http:\/\/[\d.:]+\//.exec(printed)![0];
      },
    });
    await stop();
    fs.rmSync(folder, { recursive: true });
  },
});

test("edits to a lecture and then a helper show in place, on the same line", async ({ page, author }) => {
  author.save("saving.py", LECTURE);
  author.save("_helper.py", 'WORD = "hello"');
  await page.goto(`${await author.serve()}#/?trace=saving&step=2`);
  await expect(currentLine(page)).toContainText("6 * 7");
  let loads = 0;
  page.on("load", () => loads++);

  author.save("saving.py", LECTURE.replace('Saving")', 'Saving")\n    text("A new sentence.")'));
  await expect(page.getByText("A new sentence.", { exact: true })).toBeVisible();
  await expectStep(page, 3);
  await expect(currentLine(page)).toContainText("6 * 7");

  author.save("_helper.py", 'WORD = "goodbye"');
  await expect(page.getByText("The helper says goodbye.")).toBeVisible();
  await expect(currentLine(page)).toContainText("6 * 7");
  expect(loads).toBe(0);
});

test("a mistake shows over the last good version, and goes when it is fixed", async ({ page, author }) => {
  author.save("saving.py", LECTURE);
  author.save("_helper.py", 'WORD = "hello"');
  await page.goto(`${await author.serve()}#/?trace=saving&step=2`);
  await expectStep(page, 2);

  author.save("saving.py", LECTURE.replace("6 * 7", "6 *"));
  await expect(page.getByRole("alert")).toContainText("saving.py:7");
  await expect(page.getByText("The helper says hello.")).toBeVisible();

  author.save("saving.py", LECTURE.replace("6 * 7", "6 * 9"));
  await expect(currentLine(page)).toContainText("6 * 9");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("the report of a mistake can be closed, and never covers a copy of itself", async ({ page, author }) => {
  author.save("deep.py", "import lectrace\ndef f(n):\n    return f(n + 1)\ndef main():\n    f(0)\n");
  await page.goto(await author.serve());
  await page.getByRole("button", { name: "Go to the error" }).click();
  await expect(currentLine(page).getByRole("alert")).toContainText("RecursionError");
  await expect(page.getByRole("alert")).toHaveCount(1);

  await page.keyboard.press("Home");
  await page.getByRole("button", { name: "Close" }).click();
  await page.keyboard.press("ArrowRight");
  await expectStep(page, 1);
  await expect(page.getByRole("alert")).toHaveCount(0);

  author.save("deep.py", "import lectrace\ndef main():\n    x = 1\n    y = 2\n    x / 0\n");
  await expect(page.getByRole("alert")).toContainText("ZeroDivisionError");
});

test("the page opens before a slow lecture finishes, and shows it when it does", async ({ page, author }) => {
  const wait = 'import os, time\nwhile not os.access("gate", os.F_OK): time.sleep(0.01)';
  author.save("saving.py", LECTURE);
  author.save("_helper.py", `${wait}\nWORD = "at last"`);
  await page.goto(await author.serve());
  await expect(page.getByRole("status").filter({ hasText: "Tracing saving" })).toBeVisible();
  author.save("gate", "");
  await expect(currentLine(page)).toContainText("Saving");
});

test("an export opens from disk with its maths, chart and image, and asks for nothing", async ({
  page,
  author,
}) => {
  author.save("dot.svg", '<svg xmlns="http://www.w3.org/2000/svg" width="37" height="37"/>');
  author.save(
    "whole.py",
    `from lectrace import image, plot, text

def main():
    text("Euler: $e^{i x}$, and \`</script>\` is only text.")
    image("dot.svg", alt="A dot")
    plot({"data": {"values": [{"n": 1}, {"n": 2}]}, "mark": "point", "encoding": {"x": {"field": "n"}}})
`,
  );
  expect(lectrace(author.folder, "export", "--offline").status).toBe(0);
  const url = pathToFileURL(path.join(author.folder, "lectures.html")).href;
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(url);
  await expectStep(page, 0);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expectStep(page, 2);

  await expect(page.locator(".katex")).toBeVisible();
  await expect(page.getByText("</script>", { exact: true })).toBeVisible();
  await expect(page.getByAltText("A dot")).toHaveJSProperty("naturalWidth", 37);
  await expect(page.locator(".mark-symbol path")).toHaveCount(2);
  expect(requests.filter((address) => !/^(data|blob):/.test(address))).toEqual([url]);
});
