/** A cell's HTML with style sheets, sound and video. */
import { code, notebook, prose } from "../support/notebooks.js";
import { expect, expectStep, open, test } from "./fixtures.js";

const IMPORT = code("from IPython.display import HTML");
const html = (text: string) => code(`HTML(${JSON.stringify(text)})`);
const RED = "rgb(255, 0, 0)";

const COURSE = {
  "lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]\n',
  "styler.ipynb": notebook(
    IMPORT,
    html(`<style>#best { background-color: yellow } td.low { color: red; visibility: visible }</style>
      <table><tr><td id="best">Best</td><td class="data low">Low</td></tr></table>`),
    html(`<style>th { vertical-align: top }</style><table><tr><td class="low">Plain</td></tr></table>`),
    html(`<style>.more { display: none } :checked ~ .more { display: block }</style>
      <input type="checkbox" id="fold"><label for="fold">Unfold</label><p class="more">Details</p>`),
  ),
  "greedy.ipynb": notebook(
    prose('<p data-sheet="1"><b>Prose</b></p>'),
    IMPORT,
    html(String.raw`<style>
      @import "loaded-1.css";
      @font-face { font-family: "Inter Variable"; src: url(loaded-2.woff) }
      html, body, :root, b, .row, :scope ~ *, :has(> :scope) { color: red !important }
      } b { color: red }
      :scope, .cover { position: fixed; inset: 0; z-index: 9999; width: 100vw; height: 100vh; background: red }
      .a { color: red; background: url(loaded-3.png) }
      .b { --file: u\72l(loaded-4.png); background: var(--file) }
      .c { --name: "loaded-5.png"; background: image-set(var(--name) 1x) }
      .d { background: var(--none, url(loaded-6.png)); & i { background: url(loaded-7.png) } }
      .e { --open: {
      </style><div class="cover"></div><p class="a">Own</p><p class="b">b</p><p class="c">c</p><p class="d"><i>d</i></p>`),
  ),
  "sound.ipynb": notebook(
    IMPORT,
    code(`import base64, io, wave
file = io.BytesIO()
with wave.open(file, "wb") as sound: sound.setparams((1, 1, 8000, 0, "NONE", "")), sound.writeframes(bytes(800))
HTML(f'<audio autoplay><source src="data:audio/wav;base64,{base64.encodebytes(file.getvalue()).decode()}"></audio>')`),
  ),
};

test("an output keeps its colours, on white in the dark theme", async ({ page, publish }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await open(page, publish(COURSE), "styler", 3);
  await expect(page.getByRole("cell", { name: "Best" })).toHaveCSS("background-color", "rgb(255, 255, 0)");
  await expect(page.getByRole("cell", { name: "Best" })).toHaveCSS("color", "rgb(20, 22, 27)");
  await expect(page.getByRole("cell", { name: "Low" })).toHaveCSS("color", RED);
  await expect(page.getByRole("cell", { name: "Plain" })).toHaveCSS("color", "rgb(236, 234, 228)");
});

test("a rule does not show an output before its step", async ({ page, publish }) => {
  await open(page, publish(COURSE), "styler", 0, "&animate=1");
  await expect(page.locator(".sheet-frame").first()).toHaveCSS("opacity", "0");
});

test("a diagram unfolds by its checkboxes, and the keys still step", async ({ page, publish }) => {
  await open(page, publish(COURSE), "styler", 3);
  const details = page.getByText("Details", { exact: true });
  await expect(details).toBeHidden();
  await page.getByRole("checkbox", { name: "Unfold" }).check();
  await expect(details).toBeVisible();
  await page.keyboard.press("ArrowLeft");
  await expectStep(page, 2);
});

test("rules load nothing, and neither restyle nor cover the page", async ({ page, publish }) => {
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await open(page, publish(COURSE), "greedy", 2);
  await expect(page.getByText("Own", { exact: true })).toHaveCSS("color", RED);
  for (const outside of [
    page.locator("body"),
    page.locator(".row").first(),
    page.locator(".markdown b, .sentence b"),
  ])
    await expect(outside).not.toHaveCSS("color", RED);
  // This fails if anything lies over the text.
  await page.getByText("Prose", { exact: true }).click({ trial: true });
  await page.waitForLoadState("networkidle");
  expect(requested.filter((url) => url.includes("loaded-"))).toEqual([]);
});

test("sound that the HTML holds plays, but not by itself", async ({ page, publish }) => {
  await open(page, publish(COURSE), "sound", 5);
  const audio = page.locator("audio");
  await expect(audio).toHaveJSProperty("autoplay", false);
  await audio.click({ position: { x: 25, y: 27 } });
  await expect(audio).toHaveJSProperty("ended", true);
});
