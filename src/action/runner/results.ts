/** What the step leaves behind for the workflow: outputs and the job summary. */
import * as core from "@actions/core";
import fs from "node:fs";
import * as log from "./log.js";

/** GitHub drops a step's summary above 1 MiB. A step writes at most two parts, of up to three bytes a character. */
export const SUMMARY_PART_LENGTH = 170_000;

export function setOutputs(outputs: Record<string, string | number>): void {
  if (!process.env.GITHUB_OUTPUT) return;
  for (const [name, value] of Object.entries(outputs)) core.setOutput(name, String(value));
}

export function addToSummary(markdown: string): void {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (file) fs.appendFileSync(file, `${markdown}\n\n`);
  else log.info(`\n${markdown}\n`);
}
