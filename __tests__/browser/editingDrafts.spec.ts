/** No draft is lost unless the reader deletes it. */
import fs from "node:fs";
import path from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { packEdits } from "../../src/viewer/model/editing/link.js";
import { lectrace } from "../support/python.js";
import { button, replaceLine, run, source, test, toEnd, write } from "./editingFixture.js";
import { expect, open, type Site } from "./fixtures.js";

test.describe.configure({ timeout: 300_000 });

const notice = (page: Page) => page.getByRole("region", { name: "Editor" }).getByRole("note");
const listed = (page: Page) => page.getByRole("dialog", { name: "My other drafts" }).getByRole("listitem");
const listDrafts = (page: Page) => page.getByRole("button", { name: "My other drafts" }).click();

/** These tests run no code, and Python would only slow them down. */
async function edit(page: Page, site: Site, lecture = "guess", word = "1"): Promise<Page> {
  await page.route("**/*.wasm", (route) => route.abort());
  await open(page, site, lecture, 0, `&edit=${word}`);
  // A link's code leaves the address once it has been read.
  await expect(page).toHaveURL(/edit=1(&|$)/);
  await expect(source(page)).toBeVisible();
  return page;
}

async function expectOthers(page: Page, ...excerpts: string[]): Promise<void> {
  await listDrafts(page);
  await expect(listed(page).locator("pre")).toHaveText(excerpts);
  await page.keyboard.press("Escape");
}

async function openDraft(page: Page, excerpt: string): Promise<void> {
  await listDrafts(page);
  await listed(page).filter({ hasText: excerpt }).getByRole("button", { name: "Open" }).click();
}

async function typeAtEnd(page: Page, keys: string): Promise<void> {
  await source(page).press("ControlOrMeta+End");
  await page.keyboard.type(keys);
}

test("links, Reset and Undo leave every draft, until the reader deletes one", async ({ page, site }) => {
  await write(await edit(page, site), "mine = 1");
  for (const name of ["ada", "untouched", "grace"]) {
    await edit(page, site, "guess", await packEdits({ "guess.py": `${name} = 1` }));
    await expect(source(page)).toHaveText(`${name} = 1`);
    if (name !== "untouched") await typeAtEnd(page, "0");
  }
  for (const code of ["second = 2", "third = 3"]) {
    await button(page, "Reset").click();
    await write(page, code);
  }
  await page.reload();
  await expect(source(page)).toHaveText("third = 3");
  await expectOthers(page, "second = 2", "grace = 10", "ada = 10", "mine = 1");

  await openDraft(page, "mine = 1");
  await expect(source(page)).toBeFocused();
  await page.keyboard.press("ControlOrMeta+z");
  await expect(source(page)).toHaveText("mine = 1");

  await listDrafts(page);
  expect((await new AxeBuilder({ page }).exclude("iframe").analyze()).violations).toEqual([]);
  await listed(page).filter({ hasText: "grace" }).getByRole("button", { name: "Delete" }).dblclick();
  await expect(listed(page)).toHaveCount(4);
  await button(page, "Delete for good").click();
  await page.reload();
  await expectOthers(page, "third = 3", "second = 2", "ada = 10");
});

test("each tab keeps its own version, however they take turns", async ({ page, site, context }) => {
  await write(await edit(page, site), "x = 1");
  const newer = await edit(await context.newPage(), site);
  for (let turn = 0; turn < 2; turn++) {
    await typeAtEnd(newer, "2");
    await typeAtEnd(page, "3");
  }
  await expectOthers(page, "x = 122");
  await button(newer, "Reset").click();
  await newer.close();
  await page.reload();
  await expectOthers(page, "x = 122", "x = 133");
});

test("what release 1.3.0 stored opens, even if a tab of that release stores it later", async ({
  page,
  site,
}) => {
  const storeAsBefore = (draft: object) =>
    page.evaluate(
      (text) => localStorage.setItem(`lectrace:edits:${location.pathname}:guess`, text),
      JSON.stringify({ fromLink: false, base: 1, ...draft }),
    );
  await open(page, site, "guess");
  await storeAsBefore({ changes: { "guess.py": "old = 1" }, earlier: { "guess.py": "older = 1" } });
  await edit(page, site);
  await expect(source(page)).toHaveText("old = 1");
  await typeAtEnd(page, "0");
  await storeAsBefore({ changes: { "guess.py": "late = 1" } });
  await typeAtEnd(page, "0");
  await page.reload();
  await expect(source(page)).toHaveText("old = 100");
  await expectOthers(page, "late = 1", "older = 1");
});

test("a new version of the lecture leaves a draft whole, with a helper that is gone", async ({
  page,
  publish,
}) => {
  const site = publish({
    "lectrace.toml": "[lectrace]\neditable = true\n",
    "week.py": "import lectrace\nimport _tools  # @stepin\ndef main():\n    _tools.work()\n",
    "_tools.py": "def work():\n    pass\n",
  });
  const helper = page.getByRole("group", { name: "Files" }).getByText("_tools.py");
  await edit(page, site, "week");
  await helper.click();
  await write(page, "helper = 1");
  fs.writeFileSync(path.join(site.course, "week.py"), "import lectrace\ndef main():\n    renewed = 1\n");
  lectrace(site.course, "build");
  await page.reload();
  await typeAtEnd(page, "#");
  await helper.click();
  await button(page, "Reset").click();
  await expect(source(page)).toContainText("renewed = 1");
  await expect(helper).toBeHidden();

  await page.reload();
  await button(page, "Bring my changes back").click();
  await expect(notice(page)).toContainText("The lecture has changed");
  await helper.click();
  await expect(source(page)).toHaveText("helper = 1");
});

test("with full storage, a draft lasts as long as the page, and is stored once there is room", async ({
  page,
  site,
  context,
}) => {
  await write(await edit(page, site), "stored = 1");
  await button(page, "Reset").click();
  await page.evaluate(() => {
    let filling = "";
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem("filling", filling + "x".repeat(size));
        filling += "x".repeat(size);
      } catch {
        // The next piece is smaller.
      }
    }
  });
  await write(page, "unsaved = 1");
  await edit(page, site, "sorting");
  await expect(source(page)).toContainText("cards");
  await edit(page, site);
  await expect(source(page)).toHaveText("unsaved = 1");
  await expect(notice(page)).toContainText("does not keep your edits");

  const asking = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  const question = await asking;
  expect(question.type()).toBe("beforeunload");
  await question.dismiss();

  const other = await edit(await context.newPage(), site);
  await other.evaluate(() => localStorage.removeItem("filling"));
  await write(other, "elsewhere = 1");
  await typeAtEnd(page, "0");
  await expect(notice(page)).not.toContainText("does not keep");
  await page.reload();
  await expect(source(page)).toHaveText("unsaved = 10");
  await expectOthers(page, "stored = 1", "elsewhere = 1");
});

test("without any storage, Reset can still be undone", async ({ page, site }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Access is denied.", "SecurityError");
      },
    }),
  );
  await write(await edit(page, site), "mine = 1");
  await button(page, "Reset").click();
  await expect(notice(page)).toContainText("does not keep your edits");
  await button(page, "Bring my changes back").click();
  await expect(source(page)).toHaveText("mine = 1");
});

test("plain code that is pasted over a lecture runs as a script", async ({ page, site }) => {
  await open(page, site, "sorting", 0, "&edit=1");
  // The order in which files are changed has no bearing on whether the run is current.
  const files = page.getByRole("group", { name: "Files" });
  await files.getByText("_sort.py").click();
  await replaceLine(page, "return moves", "return -moves");
  await files.getByText("sorting.py").click();
  await write(page, 'def main():\n    print(total)\nif __name__ == "__main__":\n    total = 5\n    main()\n');
  await run(page);
  await toEnd(page);
  await expect(page.getByRole("log")).toHaveText("5");
});
