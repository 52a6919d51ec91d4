import { zipSync } from "fflate";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { downloadUv } from "../../../src/action/python/uv.js";
import { GitHub } from "../../e2e/github/server.js";
import { temporaryFolder } from "../../e2e/support/files.js";
import { PYTHON } from "../../support/python.js";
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

test("with no index named, the runner's pip fetches the wheel", async () => {
  const metadata = {
    METADATA: Buffer.from("Metadata-Version: 2.1\nName: uv\nVersion: 1\n"),
    WHEEL: Buffer.from("Wheel-Version: 1.0\n"),
  };
  const scripts = { uv: Buffer.from("the program"), "uv.exe": Buffer.from("the program") };
  const wheel = zipSync({ "uv-1.data": { scripts }, "uv-1.dist-info": metadata });
  const name = "uv-1-py3-none-manylinux2014_riscv64.musllinux_1_1_riscv64.whl";
  const links = temporaryFolder();
  fs.writeFileSync(path.join(links, name), wheel);
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("PATH", path.dirname(PYTHON))
    .stubEnv("PIP_NO_INDEX", "1")
    .stubEnv("PIP_FIND_LINKS", pathToFileURL(links).href);
  const program = path.join(temporaryFolder(), "uv");

  await downloadUv(undefined, name, createHash("sha256").update(wheel).digest("hex"), program);
  expect(fs.readFileSync(program, "utf8")).toBe("the program");
});
