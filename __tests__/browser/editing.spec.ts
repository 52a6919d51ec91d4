import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { AxeBuilder } from "@axe-core/playwright";
import { lectrace } from "../support/python.js";
import {
  ALL_REFUSED,
  button,
  PATIENTLY,
  reachingOut,
  replaceLine,
  run,
  source,
  status,
  test,
  toEnd,
  whoseRun,
  write,
} from "./editingFixture.js";
import { currentLine, expect, expectStep, open, PHONE } from "./fixtures.js";

test.describe.configure({ timeout: 300_000 });

const ENDLESS = "for n in range(100):\n    print(n)\nany(False for _ in iter(int, 1))  # @stepover\n";

test("a reader edits a lecture and its helper, compares the runs, and gets the lecture back", async ({
  page,
  site,
}) => {
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  let release = (): void => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/*.wasm", (route) => held.then(() => route.continue()));
  await open(page, site, "sorting", 3);
  expect(requested.filter((url) => /editing|sandbox/i.test(url))).toEqual([]);

  await button(page, "Edit").click();
  await expect(source(page)).toBeFocused();
  await expect(page.locator(".cm-activeLine")).toContainText("cards = load()");
  await expect(source(page)).toContainText('note("…")');
  await expect(whoseRun(page)).toHaveText("The lecture’s run");
  await expect(page.getByRole("progressbar", { name: "Loading Python" })).toHaveAttribute(
    "value",
    /^0\.\d*[1-9]/,
  );
  release();

  await run(page);
  await expect(whoseRun(page)).toContainText("Edited run");
  await button(page, "First difference").click();
  await expect(whoseRun(page)).toContainText("the same as the lecture’s");

  await replaceLine(page, "cards = load()", "cards = sorted(load())  # @inspect cards");
  // What is typed there is no command of the viewer's.
  await page.keyboard.press("ArrowLeft");
  await expectStep(page, 3);
  await expect(status(page)).toHaveText("Changed since the last run.");
  await page.keyboard.press("Control+Enter");
  await expect(currentLine(page)).toContainText("sorted(load())", PATIENTLY);
  await toEnd(page);
  await expect(page.getByRole("main")).toContainText("That took 0 moves.");
  await expect(page.getByRole("img", { name: "A square" })).toHaveJSProperty("complete", true);
  await button(page, "First difference").click();
  await expectStep(page, 3);
  expect((await new AxeBuilder({ page }).exclude("iframe").analyze()).violations).toEqual([]);

  await button(page, "Show the lecture’s").click();
  await expect(currentLine(page)).toContainText("cards = load()");
  await button(page, "Show mine").click();
  await page.getByRole("region", { name: "Editor" }).getByText("_sort.py").click();
  await replaceLine(page, "return moves", "return mvoes");
  await run(page, "Line 9: NameError");
  await expect(page.locator(".cm-line.has-error")).toContainText("return mvoes");
  await expect(currentLine(page)).toContainText("return mvoes");
  await replaceLine(page, "return mvoes", "return (moves");
  await expect(page.locator(".cm-line.has-error")).toHaveCount(0);
  await run(page, "Line 9: SyntaxError");

  await button(page, "Reset").click();
  await expect(whoseRun(page)).toHaveText("The lecture’s run");
  await expect(source(page)).toContainText("return moves");
  await expect(currentLine(page)).toContainText("cards = load()");
  await button(page, "Bring my changes back").click();
  await expect(source(page)).toContainText("return (moves");
  expect(requested.filter((url) => url.startsWith("http") && !url.startsWith(site.url))).toEqual([]);
});

test("input() asks, Stop keeps the steps, and a crash costs only its own run", async ({ page, site }) => {
  const output = page.getByRole("log");
  await open(page, site, "guess");
  await button(page, "Edit").click();
  await replaceLine(page, "secret =", "secret = random.randrange(10**9); print(secret)");
  await run(page, "waiting for your answer");
  await expect(page.getByRole("textbox", { name: "Your name?" })).toHaveValue("Ada");
  const secret = (await output.textContent())!.split("\n")[0]!;
  await page.keyboard.type("Grace\n");
  await page.getByRole("textbox", { name: "Your guess?" }).fill(secret, PATIENTLY);
  await page.keyboard.press("Enter");
  await expect(output).toHaveText(
    `${secret}\nYour name? Grace\nYour guess? ${secret}\nGrace is right`,
    PATIENTLY,
  );
  await run(page, "waiting for your answer");
  await button(page, "Use the lecture’s answers").click();
  await expect(output).toContainText("Ada is wrong", PATIENTLY);
  await expect(output).not.toContainText(secret);

  await write(page, "import sys\nprint(len(sys.stdin.read()), 'characters')\n");
  await run(page, "waiting for your answer");
  await button(page, "End of input").click();
  await expect(output).toHaveText("0 characters", PATIENTLY);

  await write(page, ENDLESS);
  await expect(status(page)).toHaveAttribute("data-python", "ready", PATIENTLY);
  await button(page, "Run").click();
  // The next interpreter starts once this run has gone on for a while.
  await expect(status(page)).toHaveAttribute("data-python", "starting");
  await expect(status(page)).toHaveAttribute("data-python", "ready", PATIENTLY);
  await button(page, "Stop").click();
  await expect(status(page)).toContainText("Line 3: Stopped", PATIENTLY);
  await expect(output).toContainText("98\n99\n");

  await write(page, 'import math, os\nmath.pi = 3\nprint("before")\nos.abort()\n');
  await run(page, "Crash");
  await expect(output).toHaveText("before");
  await write(page, "import math\nprint(math.pi)\n");
  await run(page);
  await toEnd(page);
  await expect(output).toHaveText("3.141592653589793");
});

test("the time limit keeps the steps", async ({ page, publish }) => {
  // It has a course of its own, since on a busy machine so short a limit would end the runs of other tests.
  const site = publish({
    "lectrace.toml": '[lectrace]\neditable = true\nscripts = ["brief.py"]\ntimeout = 8\n',
    "brief.py": "pass",
  });
  await open(page, site, "brief");
  await button(page, "Edit").click();
  await write(page, ENDLESS);
  await run(page, "Line 3: Timeout: still running after 8 s");
  await expect(page.getByRole("log")).toContainText("98\n99\n");
});

test("edited code reaches neither the network nor the page, not even through its trace", async ({
  page,
  site,
  outsider,
}) => {
  const { url } = outsider;
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await open(page, site, "guess", 0, "&animate=0");
  await button(page, "Edit").click();
  await write(page, reachingOut(url));
  await run(page);
  await expect(page.getByRole("log")).toHaveText(ALL_REFUSED);

  await write(
    page,
    `from lectrace import *
image("${url}/image")
video("${url}/video")
text("![](${url}/markdown) ![](beside.png) [a link](${url}/link)")
text('<p style="background: url(${url}/style)">styled</p><svg><image href="${url}/svg"/></svg><img srcset="${url}/set">')
text("plain", style={"background": "u\\\\72l(${url}/escaped)"})
table([{"a": "![](${url}/cell)"}])
link("${url}/citation")
plot({"mark": "bar", "data": {"url": "${url}/data.json"}})
plot({"mark": "image", "data": {"values": [{"at": "${url}/mark"}]}, "encoding": {"url": {"field": "at"}}})
plot({"mark": "bar", "data": {"values": [{"n": 1, "url": "a column"}]}, "encoding": {"y": {"field": "n"}}})
class Dot:
    def _repr_svg_(self):
        return '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
image(Dot(), alt="Drawn")
`,
  );
  await run(page);
  const main = page.getByRole("main");
  await expect(main.getByText("Not shown: an edited run may load only")).toHaveCount(5);
  await expect(main.locator(".chart svg")).toHaveCount(1);
  await expect(main.getByRole("img", { name: "Drawn" })).toHaveJSProperty("naturalWidth", 9);
  await expect(main.locator(`[href^="${url}"]`)).toHaveCount(0);
  expect(
    requested.filter((one) => one.includes("beside") || (one.startsWith(url) && !one.endsWith("/request"))),
  ).toEqual([]);

  // A request that the checks had missed would meet the policy.
  await page.evaluate((address) => fetch(address).catch(() => undefined), `${url}/missed`);
  await write(
    page,
    'import lectrace\nlectrace._session.current._host._send("result", "{}", b\'{"version": 2}\')\n',
  );
  await run(page, "damaged trace");
  await expect(main.locator(".chart svg")).toHaveCount(1);
  expect(outsider.requests).toEqual([]);
});

test("edits survive a reload, download, and travel in a link that does not run them", async ({
  page,
  site,
  browser,
}) => {
  await open(page, site, "guess");
  await button(page, "Edit").click();
  await write(page, 'print("héllo ☃")\n');
  await page.reload();
  await expect(source(page)).toHaveText('print("héllo ☃")');
  await expect(whoseRun(page)).toHaveText("The lecture’s run");
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download").click()]);
  expect([download.suggestedFilename(), fs.readFileSync(await download.path(), "utf8")]).toEqual([
    "guess.py",
    'print("héllo ☃")\n',
  ]);
  await button(page, "Link to this code").click();
  const link = await page.getByRole("textbox", { name: "Link to this code" }).inputValue();
  await page.keyboard.press("Escape");

  await write(page, "mine = 1\n");
  await page.goto(link);
  await expect(source(page)).toHaveText('print("héllo ☃")');
  await button(page, "Bring my changes back").click();
  await expect(source(page)).toHaveText("mine = 1");
  await page.goto(link.slice(0, -9));
  await expect(status(page)).toContainText("cut off or damaged");
  await expect(source(page)).toHaveText("mine = 1");
  await page.close();

  const phone = await browser.newPage(PHONE);
  await phone.goto(link);
  await expect(phone.getByRole("note")).toContainText("came from a link");
  await expect(status(phone)).toHaveAttribute("data-python", "ready", PATIENTLY);
  await expect(status(phone)).toContainText("Ready.");
  await button(phone, "Run").tap();
  await expect(phone.getByRole("log")).toHaveText("héllo ☃", PATIENTLY);
  await expect(source(phone)).toBeHidden();
  await expect(whoseRun(phone)).toBeVisible();
  await expect(whoseRun(phone)).toContainText("Edited run");
  await phone.close();
});

test("a notebook is edited cell by cell, and a download that failed is tried again", async ({
  page,
  site,
}) => {
  await page.route("**/*.wasm", (route) => route.abort());
  await open(page, site, "cells", 0, "&animate=0");
  await button(page, "Edit").click();
  await expect(status(page)).toContainText("could not be fetched");
  await page.unroute("**/*.wasm");
  await replaceLine(page, "side = 3", "# %% [markdown]\n# A **new** cell.\n\n# %%\nside = 5");
  await run(page);
  await expect(page.getByRole("log")).toHaveText("area 25");
  await expect(page.getByRole("main")).toContainText(/A new cell\..*ZeroDivisionError/);
  await expect(page.getByRole("img", { name: "A square" })).toBeVisible();
  await replaceLine(page, "print('area'", "print(volume)");
  await run(page, "NameError");
  await expect(page.locator(".cm-line.has-error")).toHaveText("print(volume)");
});

test("a lecture that a browser cannot run, an embed and an export offer no Edit", async ({ page, site }) => {
  lectrace(site.course, "export", "--from-site", "_site", "-o", "all.html");
  const exported = pathToFileURL(path.join(site.course, "all.html"));
  for (const address of [
    `${site.url}#/?trace=shell`,
    `${site.url}#/?trace=guess&embed=1`,
    `${exported}#/?trace=guess`,
  ]) {
    await page.goto("about:blank");
    await page.goto(`${address}&edit=1`);
    await expectStep(page, 0);
    await expect(button(page, "Edit").or(source(page))).toHaveCount(0);
  }
});
