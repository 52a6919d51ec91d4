import { zipSync } from "fflate";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { downloadUv } from "../../../src/action/python/uv.js";
import { GitHub } from "../../e2e/github/server.js";
import { temporaryFolder } from "../../e2e/support/files.js";
import { publish } from "../../e2e/support/wheels.js";

const NAME = "uv-1-py3-none-any.whl";

test("uv is taken from the index only if its wheel has the pinned hash", async () => {
  const index = new GitHub("");
  await index.start();
  onTestFinished(() => index.stop());
  const scripts = {
    uvx: Buffer.from("another"),
    uv: Buffer.from("the program"),
    "uv.exe": Buffer.from("the program"),
  };
  const wheel = Buffer.from(zipSync({ "uv-1.data": { scripts } }));
  publish(index, "uv", { "uv-0-py3-none-any.whl": Buffer.from("older"), [NAME]: wheel });
  const program = path.join(temporaryFolder(), "uv");
  const download = (name: string, hash: string) => downloadUv(`${index.url}/simple/`, name, hash, program);

  await expect(download(NAME, "0".repeat(64))).rejects.toThrow(/has the SHA-256 \w+ instead of 0+$/);
  await expect(download("uv-2.whl", "")).rejects.toThrow("does not list uv-2.whl");
  expect(fs.existsSync(program)).toBe(false);

  await download(NAME, createHash("sha256").update(wheel).digest("hex"));
  expect(fs.readFileSync(program, "utf8")).toBe("the program");
  fs.accessSync(program, fs.constants.X_OK);
});
