/** PyPI's torch for Linux brings 4 GB of CUDA. Where nothing could use that, the CPU build takes its place. */
import { which } from "@actions/io";
import fs from "node:fs";
import type { Inputs } from "../inputs.js";
import { normalise } from "./groups.js";

/** The variable is for tests. */
export const CPU_INDEX = process.env.LECTRACE_TORCH_INDEX || "https://download.pytorch.org/whl/cpu";

/** Compiled against one build of torch, so they change together. */
const FAMILY = ["torch", "torchvision", "torchaudio"];
const FOR_GPU = /^(nvidia-|cuda-|(pytorch-)?triton$)/;

export interface Substitution {
  /** The family's requirements, at the versions that would have been installed. */
  wanted: string[];
  family: string[];
  /** What only the CUDA build needs. */
  needless: string[];
}

interface Pin {
  name: string;
  line: string;
  /** The packages that require it. */
  via: string[];
}

export async function prefersCpuTorch({ torchBackend }: Inputs): Promise<boolean> {
  // On other systems PyPI has only the CPU build.
  if (torchBackend === "default" || process.platform !== "linux" || process.env.UV_TORCH_BACKEND)
    return false;
  const hasGpu =
    ["/dev/nvidiactl", "/dev/kfd"].some((device) => fs.existsSync(device)) || (await which("nvidia-smi"));
  return torchBackend === "cpu" || !hasGpu;
}

/**
 * `pinned` is the output of `uv export` or `uv pip compile`, and `declared` the packages that `project` names itself.
 * Undefined without torch, or if the course chose a build.
 */
export function planSubstitution(
  pinned: string,
  declared: string[],
  project?: string,
): Substitution | undefined {
  const pins = readPins(pinned);
  const family = pins.filter(({ name }) => FAMILY.includes(name));
  if (!family.some(({ name }) => name === "torch")) return undefined;
  if (family.some(({ line }) => !/^[\w.-]+==[^+\s;]+\s*(;|$)/.test(line))) return undefined;

  // A lecture may import triton. CUDA's libraries are named only by lists that a tool has frozen.
  const own = declared.filter((name) => name.includes("triton"));
  const needless = new Set(
    pins.map(({ name }) => name).filter((name) => FOR_GPU.test(name) && !own.includes(name)),
  );
  for (let size = -1; size !== needless.size;) {
    size = needless.size;
    for (const { name, via } of pins)
      if (via.some((user) => user !== project && !FAMILY.includes(user) && !needless.has(user)))
        needless.delete(name);
  }
  return {
    wanted: family.map(({ line }) => line),
    family: [...new Set(family.map(({ name }) => name))],
    needless: [...needless],
  };
}

function readPins(pinned: string): Pin[] {
  const pins: Pin[] = [];
  for (const line of pinned.split("\n")) {
    const name = /^\w[\w.-]*/.exec(line)?.[0];
    const user = /^\s+#\s+(?:via\s+)?(?!via$)(\w[\w.-]*)/.exec(line)?.[1];
    if (name) pins.push({ name: normalise(name), line: line.trim(), via: [] });
    else if (user) pins.at(-1)?.via.push(normalise(user));
    // An editable package has no name here, and its users are not those of the package before it.
    else if (/^[^\s#]/.test(line)) pins.push({ name: "", line, via: [] });
  }
  return pins;
}
