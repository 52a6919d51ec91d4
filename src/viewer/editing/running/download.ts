/** Fetches what a lecture needs to run. Names follow content, so lectures share what they have in common. */
import { readProject } from "../../model/editing/project.js";
import type { Setup } from "../sandbox/messages.js";

type Bytes = Uint8Array<ArrayBuffer>;

let latest: Setup["files"] = {};

export async function download(path: string, onProgress: (fraction: number) => void): Promise<Setup> {
  const project = readProject(await (await request(path, "default")).text());
  const wanted = Object.entries(project.sizes).filter(([file]) => !latest[file]);
  const total = wanted.reduce((sum, [, size]) => sum + size, 0);
  const arrived = new Map<string, number>();
  const files = Object.fromEntries(Object.entries(latest).filter(([file]) => file in project.sizes));
  latest = files;
  // All are waited for, so that no progress is told after a failure.
  const outcomes = await Promise.allSettled(
    wanted.map(async ([file, size]) => {
      const count = (bytes: number): void => {
        arrived.set(file, bytes);
        onProgress([...arrived.values()].reduce((sum, each) => sum + each) / total);
      };
      // The browser may have kept a bad answer from the middle of a deployment.
      files[file] = await read(file, size, "default", count).catch(() => read(file, size, "reload", count));
    }),
  );
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  return { project, files };
}

async function read(
  path: string,
  size: number,
  cache: RequestCache,
  count: (bytes: number) => void,
): Promise<Bytes> {
  const reader = (await request(path, cache)).body!.getReader();
  const pieces: Bytes[] = [];
  let length = 0;
  for (;;) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (!value) break;
    pieces.push(value);
    count((length += value.length));
  }
  if (length !== size) throw new Error(`${path} arrived damaged. Check your connection.`);
  return joined(pieces);
}

export function joined(pieces: Uint8Array[]): Bytes {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

async function request(path: string, cache: RequestCache): Promise<Response> {
  const response = await fetch(path, { cache }).catch(() => {
    throw new Error(`${path} could not be fetched. Check your connection.`);
  });
  if (!response.ok) throw new Error(`The server answered ${response.status} for ${path}. Reload the page.`);
  return response;
}
