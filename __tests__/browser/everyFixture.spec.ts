import fs from "node:fs";
import path from "node:path";
import { readIndex } from "../../src/trace/read.js";
import { ROOT } from "../support/python.js";
import { currentLine, expect, open, test } from "./fixtures.js";

const FIXTURES = path.join(ROOT, "__tests__/fixtures");

/** All of them as one course, whose lectures find their helpers and pictures beside them. */
function everyFixture(): Record<string, Buffer | string> {
  const files = fs
    .readdirSync(FIXTURES, { recursive: true, encoding: "utf8" })
    .filter((file) => !/^site-|lectrace\.toml$|__pycache__|\.lectrace|_site/.test(file))
    .filter((file) => fs.statSync(path.join(FIXTURES, file)).isFile());
  return {
    ...Object.fromEntries(files.map((file) => [file, fs.readFileSync(path.join(FIXTURES, file))])),
    "lectrace.toml": '[lectrace]\nscripts = ["**/*.py", "**/*.ipynb"]\n',
  };
}

test("the first and last step of every fixture and case are drawn", async ({ page, publish }) => {
  test.setTimeout(600_000);
  const errors: Error[] = [];
  page.on("pageerror", (error) => errors.push(error));
  const files = everyFixture();
  const site = publish(files);
  const { lectures } = readIndex(fs.readFileSync(path.join(site.course, "_site/traces/index.json"), "utf8"));
  const programs = Object.keys(files).filter((file) => /^[^_].*\.(py|ipynb)$/.test(path.basename(file)));
  expect(lectures.length).toBeGreaterThanOrEqual(programs.length);
  for (const { id, title, steps, error } of lectures) {
    await test.step(id, async () => {
      for (const step of new Set([0, Math.max(0, steps - 1)])) {
        await open(page, site, id, step);
        await expect(page.getByRole("main")).toHaveAccessibleName(title);
        await expect(currentLine(page)).toHaveCount(Math.min(steps, 1));
        // This one is there to show faults.
        if (id !== "viewer/trouble/faults") await expect(page.locator(".fault")).toHaveCount(0);
      }
      if (error) await expect(page.locator("main .failure[role=alert]")).toContainText(error.type);
      expect(errors).toEqual([]);
    });
  }
});
