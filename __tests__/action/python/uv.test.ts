import { zipSync } from "fflate";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { downloadUv } from "../../../src/action/python/uv.js";
import { GitHub } from "../../e2e/github/server.js";
import { temporaryFolder } from "../../e2e/support/files.js";
import { PYTHON } from "../../support/python.js";
import { publish } from "../../e2e/support/wheels.js";

const PROGRAM = process.platform === "win32" ? "uv.exe" : "uv";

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
  const other = Buffer.from("another");
  publish(index, "uv", {
    "uv-0-py3-none-any.whl": other,
    "uv-1-py3-none-any.whl": wheel,
    "uv-1-py3-none-win32.whl": other,
  });
  const folder = temporaryFolder();
  const program = path.join(folder, PROGRAM);
  const download = (range: string, sha256: string) =>
    downloadUv(`${index.url}/simple/`, { range, tag: "any", sha256 }, folder);

  await expect(download("==1", "0".repeat(64))).rejects.toThrow(/has the SHA-256 \w+ instead of 0+$/);
  await expect(download("==2", "")).rejects.toThrow("lists no uv==2");
  expect(fs.existsSync(program)).toBe(false);

  expect(await download("==1", createHash("sha256").update(wheel).digest("hex"))).toEqual({
    path: program,
    version: "1",
  });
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
  const release = { range: "==1", tag: "manylinux2014_riscv64.musllinux_1_1_riscv64" };
  const program = await downloadUv(undefined, release, temporaryFolder());
  expect(fs.readFileSync(program.path, "utf8")).toBe("the program");
});

test("without a network, pip's failure takes one line", async () => {
  const index = new GitHub("");
  await index.start();
  index.stop();
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("PATH", path.dirname(PYTHON))
    .stubEnv("PIP_CONFIG_FILE", os.devNull)
    .stubEnv("PIP_FIND_LINKS", undefined)
    .stubEnv("PIP_EXTRA_INDEX_URL", undefined)
    .stubEnv("PIP_INDEX_URL", `${index.url}/simple`);
  await expect(downloadUv(undefined, { range: "==1", tag: "any" }, temporaryFolder())).rejects.toThrow(
    /^pip cannot reach the package index$/,
  );
});
