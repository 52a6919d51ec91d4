import { messageOf } from "./errors.js";
import { readInputs } from "./inputs.js";
import { build } from "./modes/build.js";
import { comment } from "./modes/comment.js";
import { merge } from "./modes/merge.js";
import { verify } from "./modes/verify.js";
import { closeJob, openJob } from "./runner/job.js";
import * as log from "./runner/log.js";

const MODES = { build, merge, comment, verify };

export async function run(): Promise<void> {
  try {
    const inputs = readInputs();
    const job = openJob(inputs);
    try {
      await MODES[inputs.mode](job);
    } finally {
      closeJob(job);
    }
  } catch (error) {
    if (error instanceof Error) log.debug(error.stack ?? "");
    log.error(messageOf(error));
    process.exitCode = 1;
  }
}
