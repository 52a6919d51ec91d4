/** A course with one of everything, and a reader who goes through it in Firefox or WebKit. */
import path from "node:path";
import { openFirefox } from "../support/firefox.js";
import { ROOT } from "../support/python.js";
import type { Tab } from "../support/tab.js";
import { builtLecture, stepAt } from "../support/variables.js";
import { openWebKit } from "../support/webkit.js";
import { test as base, expect, type Site } from "./fixtures.js";

export type Engine = "Firefox" | "WebKit";

const TOUR = path.join(ROOT, "__tests__/fixtures/tour");

export const test = base.extend<{ site: Site; engine: Engine; reader: Reader }, { tabs: Map<Engine, Tab> }>({
  site: ({ publish }, use) => use(publish(TOUR)),
  engine: ["Firefox", { option: true }],
  /** A browser is slow to start, so each starts once. */
  tabs: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const tabs = new Map<Engine, Tab>();
      await use(tabs);
      await Promise.all([...tabs.values()].map((tab) => tab.close()));
    },
    { scope: "worker" },
  ],
  reader: [
    async ({ tabs, engine, site }, use) => {
      if (!tabs.has(engine)) tabs.set(engine, await (engine === "Firefox" ? openFirefox() : openWebKit()));
      const tab = tabs.get(engine)!;
      await tab.goto("about:blank");
      await tab.resize(1024, 768);
      await use(new Reader(tab, site));
      expect(await tab.evaluate(() => (window as Watched).errors), "uncaught errors").toEqual([]);
    },
    { timeout: 180_000 },
  ],
});

type Watched = Window & { errors?: string[] };

export class Reader {
  constructor(
    readonly tab: Tab,
    private readonly site: Site,
  ) {}

  /** Goes to the first step on the line that contains `code`, and returns that step. */
  async visit(id: string, code: string, url = this.site.url): Promise<number> {
    const step = stepAt(builtLecture(this.site.course, id), code);
    await this.open(`${url}#/?trace=${id}&step=${step}`, step);
    return step;
  }

  async open(url: string, step: number): Promise<void> {
    await this.tab.goto(url);
    // WebKit's driver does not report the console, so the page keeps its own errors.
    await this.tab.evaluate(() => {
      if ((window as Watched).errors) return;
      const errors: string[] = ((window as Watched).errors = []);
      addEventListener("error", ({ message }) => {
        // This one only says that a change of size will be reported in the next frame.
        if (!message.startsWith("ResizeObserver loop")) errors.push(message);
      });
      addEventListener("unhandledrejection", ({ reason }) => errors.push(String(reason)));
      addEventListener("securitypolicyviolation", ({ violatedDirective }) => errors.push(violatedDirective));
    });
    await this.expectStep(step);
  }

  expectStep(step: number): Promise<void> {
    return this.expect(() => document.documentElement.dataset.step).toBe(String(step));
  }

  /** Runs a function in the page until its result is as expected. */
  expect<Result, Argument>(script: (argument: Argument) => Result, argument?: Argument) {
    return expect.poll<unknown>(() => this.tab.evaluate(script, argument), {
      message: String(argument ?? script),
      timeout: 20_000,
    });
  }

  /** The name, or else the text, of each match that takes up room. */
  expectShown(selector: string) {
    return this.expect(
      (selector) =>
        [...document.querySelectorAll(selector)]
          .filter((element) => element.getBoundingClientRect().width > 0)
          .map((element) => element.ariaLabel ?? element.textContent),
      selector,
    );
  }

  /** Expects a match of some size, whose middle is on screen and under nothing else. */
  expectInView(selector: string): Promise<void> {
    return this.expect((selector) => {
      const element = document.querySelector(selector);
      if (!element) return "missing";
      const { x, y, width, height } = element.getBoundingClientRect();
      if (width < 10 || height < 10) return `only ${width} by ${height}`;
      const top = document.elementFromPoint(x + width / 2, y + height / 2);
      return element.contains(top) ? "in view" : `under ${top?.outerHTML.slice(0, 80)}`;
    }, selector).toBe("in view");
  }
}
