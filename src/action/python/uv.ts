/** Finds uv on the runner, or takes a pinned release from the package index. */
import { which } from "@actions/io";
import { downloadTool } from "@actions/tool-cache";
import { maxSatisfying, satisfies, validRange } from "@renovatebot/pep440";
import { unzipSync } from "fflate";
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { messageOf } from "../errors.js";
import { type Job, scratchFolder } from "../runner/job.js";
import * as log from "../runner/log.js";
import { runProgram } from "../runner/program.js";
import { outsideReusableWorkflow } from "../runner/workflow.js";

const UV_VERSION = "0.13.15";
/** Has every flag that the action passes. */
export const RECENT = ">=0.10";
/** Has those that it cannot do without. */
const USABLE = ">=0.5";

export interface Uv {
  path: string;
  version: string;
}

/** A wheel's platform tag and SHA-256, by Node's names. The musl builds are static, so they run on any Linux. */
const WHEELS: Record<string, [tag: string, sha256: string]> = {
  "linux-x64": ["musllinux_1_1_x86_64", "cbcd4a8fac06e9877de0351aca0dc0a5960cbf4fb56a4033cdc294ffa5e63a18"],
  "linux-arm64": [
    "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "90cdd39dec3db716a6cfcc3b90747c380c47ec5b5996f3c68df472f58ec34e77",
  ],
  "darwin-x64": ["macosx_10_12_x86_64", "c3ca48aa0e7c8a9af3af6317f4e9c7be139df337a0bb3c6259512cc650f18680"],
  "darwin-arm64": ["macosx_11_0_arm64", "ad07db18d9b73584fdd080232756121175c8444f09a1c2198c5652f5ff28a796"],
  "win32-x64": ["win_amd64", "6183584b554ee33119f58fde4fb7b30bbabc31515a8b4f6bcc7933dc9810c97b"],
  "win32-arm64": ["win_arm64", "cc51dc81a84f4213d005ba6f81e024da00b7e9ef9730c7f839c357b65ab8f9f1"],
};

const PROGRAM = process.platform === "win32" ? "uv.exe" : "uv";

/** The mirror that uv's variables name, if any. They allow `name=` before the address. */
export function indexForUv(): string | undefined {
  return (process.env.UV_DEFAULT_INDEX || process.env.UV_INDEX_URL)?.replace(/^[\w.-]+=/, "");
}

/** `required` is the course's `required-version`. */
export async function findUv(job: Job, required?: string): Promise<Uv> {
  const range = required ? `${required.trim().replace(/^\d/, "==$&")},${USABLE}` : RECENT;
  if (!validRange(range))
    throw new Error(
      `uv's required-version is ${JSON.stringify(required)}. Expected a range such as ">=0.10".`,
    );
  const own = await which("uv");
  const ownVersion = own && /^uv (\d+\.\d+\.\d+)/.exec((await runProgram(own, ["--version"])).stdout)?.[1];
  if (ownVersion && satisfies(ownVersion, range)) return { path: own, version: ownVersion };

  const pinned = satisfies(UV_VERSION, range);
  const wanted = pinned ? UV_VERSION : range;
  try {
    const platform = `${process.platform}-${process.arch}`;
    const [tag, sha256] = WHEELS[platform] ?? [];
    if (!tag || !sha256) throw new Error(`None is pinned for ${platform}`);
    if (!downloads.has(wanted)) {
      log.info(`Downloading uv ${wanted}.`);
      const release = pinned ? { range: `==${UV_VERSION}`, tag, sha256 } : { range, tag };
      downloads.set(
        wanted,
        downloadUv(indexForUv() || process.env.PIP_INDEX_URL, release, scratchFolder(job, "uv")),
      );
    }
    return await downloads.get(wanted)!;
  } catch (cause) {
    throw new Error(
      `Could not download uv ${wanted}: ${messageOf(cause)}. ` +
        (pinned ? "Run the job again" : `Check that required-version allows a released uv ${USABLE}`) +
        `${outsideReusableWorkflow(`, or put uv ${range} on PATH in an earlier step`)}.`,
      { cause },
    );
  }
}

const downloads = new Map<string, Promise<Uv>>();

export interface Release {
  range: string;
  /** A wheel's platform tags, of which the last must be among those of the wheel that is taken. */
  tag: string;
  sha256?: string;
}

/** The newest that fits: from `index` if one is named, and else from wherever the runner's pip finds its packages. */
export async function downloadUv(index: string | undefined, release: Release, folder: string): Promise<Uv> {
  const [wheel, bytes] = await (index ? fromIndex(index, release, folder) : withPip(release, folder));
  const actual = createHash("sha256").update(bytes).digest("hex");
  if (release.sha256 && actual !== release.sha256)
    throw new Error(`${wheel} has the SHA-256 ${actual} instead of ${release.sha256}`);
  const [content] = Object.values(
    unzipSync(bytes, { filter: ({ name }) => name.endsWith(`/scripts/${PROGRAM}`) }),
  );
  const program = path.join(folder, PROGRAM);
  fs.writeFileSync(program, content!, { mode: 0o755 });
  return { path: program, version: wheel.split("-")[1]! };
}

async function withPip({ range, tag }: Release, folder: string): Promise<[wheel: string, Buffer]> {
  const python = (await which("python3")) || (await which("python"));
  if (!python)
    throw new Error("PATH has no Python whose pip could fetch it, and UV_DEFAULT_INDEX is not set");
  const flags = [
    "--no-deps",
    "--only-binary=:all:",
    `--platform=${tag.split(".").at(-1)}`,
    `--dest=${folder}`,
  ];
  const { status, stderr } = await runProgram(
    python,
    ["-m", "pip", "download", "--disable-pip-version-check", "--retries=2", ...flags, `uv${range}`],
    { cwd: folder },
  );
  // Without a network, pip says so once for each try, and then that there is no such package.
  if (status !== 0 && /Retrying.*connection/i.test(stderr))
    throw new Error("pip cannot reach the package index");
  if (status !== 0) throw new Error(`pip failed: ${stderr.split("\n").at(-1)}`);
  const wheel = fs.readdirSync(folder).find((name) => name.endsWith(".whl"))!;
  return [wheel, fs.readFileSync(path.join(folder, wheel))];
}

/** Needs neither Python nor pip, since the reason for wanting uv may be that the runner has none. */
async function fromIndex(
  index: string,
  { range, tag }: Release,
  folder: string,
): Promise<[wheel: string, Buffer]> {
  const page = new URL(`${index.replace(/\/+$/, "")}/uv/`);
  const login = page.username && decodeURIComponent(`${page.username}:${page.password}`);
  page.username = page.password = "";
  const get = async (url: URL): Promise<Buffer> => {
    const auth =
      login && url.origin === page.origin ? `Basic ${Buffer.from(login).toString("base64")}` : undefined;
    return fs.readFileSync(await downloadTool(url.href, path.join(folder, randomUUID()), auth));
  };

  const links = new Map<string, string>();
  for (const [, link] of (await get(page)).toString().matchAll(/href=["']([^"'#]+)/g)) {
    const [, version, tags] = /(?:^|\/)uv-([^-/]+)-py3-none-([^/]+)\.whl$/.exec(link!) ?? [];
    if (tags?.split(".").includes(tag.split(".").at(-1)!)) links.set(version!, link!);
  }
  const link = links.get(maxSatisfying([...links.keys()], range) ?? "");
  if (!link) throw new Error(`${page.href} lists no uv${range} for ${tag}`);
  return [path.posix.basename(link), await get(new URL(link, page))];
}
