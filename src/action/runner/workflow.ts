/** Advice that takes a step or an input which the reusable workflow does not offer, and so is left out there. */
export function outsideReusableWorkflow(advice: string): string {
  return process.env.LECTRACE_REUSABLE_WORKFLOW ? "" : advice;
}
