import { expect, test } from "vitest";
import { planSubstitution } from "../../../src/action/python/torch.js";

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
