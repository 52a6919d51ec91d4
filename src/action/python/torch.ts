/** PyPI's torch for Linux brings 4 GB of CUDA. Where nothing could use that, the CPU build takes its place. */
import { which } from "@actions/io";
import fs from "node:fs";
import type { Inputs } from "../inputs.js";
import { normalise } from "./groups.js";

/** The variable is for tests. */
export const CPU_INDEX = process.env.LECTRACE_TORCH_INDEX || "https://download.pytorch.org/whl/cpu";

/** These are released together, so either all of them have the CPU build or none takes it. */
export const CORE = ["torch", "torchvision", "torchaudio"];
/**
 * The rest of what uv's `--torch-backend` takes from PyTorch's index, except Triton, which has no CPU build. `uv sync`
 * lacks that flag, and uv names these packages only in its debugging log. A test asks it about each.
 */
export const COMPANIONS = [
  "fbgemm-gpu",
  "fbgemm-gpu-genai",
  "torch-tensorrt",
  "torchao",
  "torcharrow",
  "torchcodec",
  "torchcsprng",
  "torchdistx",
  "torchrec",
  "torchserve",
  "torchtext",
  "torchtune",
  "xformers",
];
const PLAIN_VERSION = /^[\w.-]+==[^+\s;]+\s*(;|$)/;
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
 * Of the companions, only those in `companions` change. Undefined without torch, or if the course chose a build.
 */
export function planSubstitution(
  pinned: string,
  declared: string[],
  project?: string,
  companions = COMPANIONS,
): Substitution | undefined {
  const pins = readPins(pinned);
  const chosen = pins.filter(({ line }) => !PLAIN_VERSION.test(line)).map(({ name }) => name);
  if (!pins.some(({ name }) => name === "torch") || CORE.some((name) => chosen.includes(name)))
    return undefined;
  const family = [...CORE, ...companions].filter(
    (name) => pins.some((pin) => pin.name === name) && !chosen.includes(name),
  );

  // A lecture may import triton. CUDA's libraries are named only by lists that a tool has frozen.
  const own = declared.filter((name) => name.includes("triton"));
  const needless = new Set(
    pins.map(({ name }) => name).filter((name) => FOR_GPU.test(name) && !own.includes(name)),
  );
  for (let size = -1; size !== needless.size;) {
    size = needless.size;
    for (const { name, via } of pins)
      if (via.some((user) => user !== project && !family.includes(user) && !needless.has(user)))
        needless.delete(name);
  }
  return {
    wanted: pins.filter(({ name }) => family.includes(name)).map(({ line }) => line),
    family,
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
