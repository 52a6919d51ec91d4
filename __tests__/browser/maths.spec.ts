/** Maths as notebooks write it: its delimiters, macros and numbers. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "@playwright/test";
import { code, notebook, prose } from "../support/notebooks.js";
import { lectrace } from "../support/python.js";
import { expect, open, test } from "./fixtures.js";

const tex = String.raw;

/** A text, and the formulae that a lecture and a notebook find in it. */
const DELIMITED: [text: string, lecture: string[], notebook: string[]][] = [
  ["So $ x + 1 $ is more", ["x + 1"], ["x + 1"]],
  ["It costs $5 and $6, or $5-$10", [], []],
  ["It costs $5, and $x$ is free", ["x"], ["x"]],
  ["De $ 5 a $ 10", [], []],
  ["From 5 $ a 6 $", [], []],
  ["Set $HOME and $PATH", [], []],
  ["Then $ sin(x) $ or $n$2 or $a $.", [], ["sin(x)", "n", "a"]],
  [tex`Both \\(y_1\\) and \\[y_2\\]`, [], ["y_1", "y_2"]],
  [tex`With \begin{matrix} a \end{matrix} inside`, [], [tex`\begin{matrix} a \end{matrix}`]],
  [tex`If $1 \text{ if $x$}$ so`, [tex`1 \text{ if $x$}`], [tex`1 \text{ if $x$}`]],
  [tex`A gap $u\ $ after`, [], ["u\\"]],
];

const COURSE = {
  "lectrace.toml": '[lectrace]\nscripts = ["*.ipynb"]\n',
  "lecture.py": `from lectrace import text\ndef main():\n${DELIMITED.map(([text]) => `    text(r"${text}")\n`).join("")}`,
  "delimited.ipynb": notebook(...DELIMITED.map(([text]) => prose(text))),
  "macros.ipynb": notebook(
    prose(tex`Too early: $\one$`),
    prose(tex`$ \newcommand{\one}{a} \newcommand*\R{r} \DeclareMathOperator*{\best}{best} $

$$\def\two#1{#1#1} \renewcommand{\pair}[2][p]{#1#2}$$`),
    prose(tex`$\one$`),
    prose(tex`## On $\R \best \two b \pair q \pair[s]t \mbox{if}$`),
    prose(tex`$\renewcommand{\one}{z}$`),
    prose(tex`$\one$`),
    code(`from IPython.display import Math\nMath(r"\\one\\one")`),
  ),
  "other.ipynb": notebook(prose(tex`$\one$`)),
  "numbers.ipynb": notebook(
    prose(tex`See \eqref{last}, $\ref{own}$ and $\eqref{none}$.`),
    prose(
      tex`\begin{eqnarray} a &=& b \\ c &=& \begin{matrix} 1 \\ 2 \end{matrix} \nonumber \\ e &=& f \\ \end{eqnarray}`,
    ),
    prose(tex`\begin{align*} a \\ b \tag{A} \label{own} \end{align*}`),
    ...Array.from({ length: 40 }, (_, at) => prose(`Filler ${at}`)),
    prose(tex`\begin{multline} a \\ + b % \label{last}${"\n"}\end{multline}`),
    prose(tex`$$ a \label{last} $$`),
  ),
};

/** What each formula shows, without its spaces. */
function shown(page: Page, selector: string): Promise<string[]> {
  return page
    .locator(`.listing ${selector}`)
    .evaluateAll((all) => all.map(({ textContent }) => textContent.replace(/[\s\u200b]/g, "")));
}

const MACROS_SHOW = ["a", "rbestbbpqstif", "z", "zz"];

test("a lecture's dollars are maths only where they cannot be prose", async ({ page, publish }) => {
  await open(page, publish(COURSE), "lecture", DELIMITED.length - 1);
  await expect(page.locator("annotation")).toHaveText(DELIMITED.flatMap(([, lecture]) => lecture));
});

test("a notebook's dollars are maths as in Jupyter, but for money", async ({ page, publish }) => {
  await open(page, publish(COURSE), "delimited", DELIMITED.length - 1);
  await expect(page.locator("annotation")).toHaveText(DELIMITED.flatMap(([, , notebook]) => notebook));
});

test("a macro holds from its definition to the next, and in its own lecture only", async ({
  page,
  publish,
}) => {
  const site = publish(COURSE);
  await open(page, site, "macros", 7);
  await expect.poll(() => shown(page, ".katex-html")).toEqual(MACROS_SHOW);
  await expect(page.locator(".maths-error")).toHaveText([/^\\one \(Undefined/]);
  await expect(page.getByText("DeclareMathOperator")).toBeHidden();
  await open(page, site, "other");
  await expect(page.locator(".listing")).not.toContainText("Too early");
  await expect(page.locator(".maths-error")).toHaveText([/^\\one \(Undefined/]);
});

test("macros hold in a printed export", async ({ page, publish }) => {
  const { course } = publish(COURSE);
  lectrace(course, "export", "--from-site", "_site", "-o", "course.html");
  await page.emulateMedia({ media: "print" });
  await page.goto(`${pathToFileURL(path.join(course, "course.html")).href}#/?trace=macros`);
  await expect.poll(() => shown(page, ".katex-html")).toEqual(MACROS_SHOW);
});

test("equations are numbered through the lecture, and a reference may come first", async ({
  page,
  publish,
}) => {
  await open(page, publish(COURSE), "numbers", 44);
  await expect.poll(() => shown(page, ".katex-tag")).toEqual(["(1)(2)", "(A)", "(3)", "(4)"]);
  expect(await shown(page, '[data-maths="inline"] .katex-html')).toEqual(["(4)", "A", "(??)"]);
});

test("the presenter's window, which draws one line, knows the earlier ones", async ({ page, publish }) => {
  await open(page, publish(COURSE), "numbers", 44, "&presenter=1");
  await expect(page.locator(".katex-tag")).toHaveText("(4)");
});
