import { spawnSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { COMPANIONS, CORE, planSubstitution } from "../../../src/action/python/torch.js";
import { PYTHON } from "../../support/python.js";

const PINNED = `jax==0.6.0
    # via course
nvidia-cublas-cu12==12.8 ; sys_platform == 'linux'
    # via
    #   nvidia-cudnn-cu12
    #   torch
nvidia-cudnn-cu12==9.10
    # via
    #   jax
    #   torch
nvidia-nccl-cu12==2.27
    # via
    #   -r requirements.txt
    #   torch
torch==2.9.0 ; python_full_version >= '3.12'
    # via course
`;

test("CUDA's libraries are left out unless something other than torch needs them", () => {
  expect(planSubstitution(PINNED, [], "course")).toEqual({
    wanted: ["torch==2.9.0 ; python_full_version >= '3.12'"],
    family: ["torch"],
    needless: ["nvidia-nccl-cu12"],
  });
});

test.each(["torch==2.9.0+cu128", "torch @ https://example.invalid/torch.whl", "numpy==2.0"])(
  "%s is left alone",
  (line) => expect(planSubstitution(line, [])).toBeUndefined(),
);

test("a companion changes with torch, unless the course chose its build or it has no CPU build", () => {
  const pinned = `nvidia-npp==12
    # via torchcodec
torch==2.9.0
torchao @ https://example.invalid/torchao.whl
torchcodec==0.8
`;
  expect(planSubstitution(pinned, [])).toEqual({
    wanted: ["torch==2.9.0", "torchcodec==0.8"],
    family: ["torch", "torchcodec"],
    needless: ["nvidia-npp"],
  });
  expect(planSubstitution(pinned, [], undefined, [])).toMatchObject({ family: ["torch"], needless: [] });
});

test("the family is what uv itself would take from PyTorch's index", () => {
  const family = [...CORE, ...COMPANIONS];
  const isTaken = (name: string) =>
    spawnSync(
      path.join(path.dirname(PYTHON), "uv"),
      ["pip", "compile", "-", "--torch-backend=cpu", "--offline", "--no-cache", "--no-config", "--verbose"],
      { input: name, encoding: "utf8" },
    ).stderr.includes(`/whl/cpu/${name}/`);
  expect([...family, "numpy", "torchdata", "torchmetrics"].filter(isTaken)).toEqual(family);
});
