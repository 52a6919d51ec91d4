/** The system's WebKitGTK, over plain WebDriver, on a display of its own. Playwright can drive only its own build. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net, { type AddressInfo } from "node:net";
import os from "node:os";
import path from "node:path";
import { expect } from "@playwright/test";
import { systemWebKit } from "../../scripts/environment.js";
import type { Key, Tab } from "./tab.js";

/** Undefined if there is none, and then its tests are skipped. */
export const WEBKIT: string | undefined = systemWebKit();

/** As the WebDriver standard numbers them. */
const KEYS: Record<Key, string> = {
  a: "a",
  Control: "\uE009",
  Enter: "\uE007",
  Shift: "\uE008",
  Escape: "\uE00C",
  End: "\uE010",
  Home: "\uE011",
  ArrowLeft: "\uE012",
  ArrowRight: "\uE014",
};

export async function openWebKit(): Promise<Tab> {
  const { session, stop } = await startSession();
  const evaluate: Tab["evaluate"] = (script, argument) =>
    send("POST", `${session}/execute/sync`, {
      script: `return (${script})(arguments[0])`,
      args: [argument],
    });
  const strike = (chords: string[][]) => {
    const actions = chords.flatMap((keys) => [
      ...keys.map((value) => ({ type: "keyDown", value })),
      ...keys.toReversed().map((value) => ({ type: "keyUp", value })),
    ]);
    return send("POST", `${session}/actions`, { actions: [{ type: "key", id: "keyboard", actions }] });
  };
  const pageSize = () => evaluate(() => ({ width: innerWidth, height: innerHeight }));
  return {
    goto: (url) => send("POST", `${session}/url`, { url }),
    evaluate,
    press: (...keys) => strike([keys.map((key) => KEYS[key])]),
    type: (text) => strike([...text].map((letter) => [letter])),
    async click(selector) {
      const found = await send<object>("POST", `${session}/element`, {
        using: "css selector",
        value: selector,
      });
      await send("POST", `${session}/element/${Object.values(found)[0]}/click`, {});
    },
    async resize(width, height) {
      const page = await pageSize();
      const frame = await send<typeof page>("GET", `${session}/window/rect`);
      await send("POST", `${session}/window/rect`, {
        width: width + frame.width - page.width,
        height: height + frame.height - page.height,
      });
      await expect.poll(pageSize).toEqual({ width, height });
    },
    screenshot: async () => Buffer.from(await send<string>("GET", `${session}/screenshot`), "base64"),
    close: () => send("DELETE", session).finally(stop),
  };
}

async function startSession(): Promise<{ session: string; stop: () => void }> {
  const port = await freePort();
  // xvfb-run does not remove its files when it is stopped.
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "lectrace-webkit-"));
  // In a process group of its own, so that the display and the browser end with the driver.
  const driver = spawn("xvfb-run", ["-a", "-s", "-screen 0 1600x1200x24", WEBKIT!, `--port=${port}`], {
    detached: true,
    env: { ...process.env, TMPDIR: scratch },
    stdio: "ignore",
  });
  const stop = (): void => {
    process.off("exit", stop);
    if (driver.exitCode === null) process.kill(-driver.pid!);
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  };
  process.on("exit", stop);
  try {
    const url = `http://127.0.0.1:${port}`;
    await expect(() => send("GET", `${url}/status`)).toPass({ timeout: 60_000 });
    const { sessionId } = await send<{ sessionId: string }>("POST", `${url}/session`, { capabilities: {} });
    return { session: `${url}/session/${sessionId}`, stop };
  } catch (error) {
    stop();
    throw error;
  }
}

async function send<Value>(method: string, url: string, body?: object): Promise<Value> {
  const response = await fetch(url, { method, body: JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`WebKit refused ${method} ${url}: ${value.error}. ${value.message}`);
  return value;
}

async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
