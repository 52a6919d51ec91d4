/** Installs the input `apt-packages`. */
import { which } from "@actions/io";
import type { Job } from "../runner/job.js";
import * as log from "../runner/log.js";
import { outputOf, runProgram } from "../runner/program.js";

const PATIENCE = ["-o", "DPkg::Lock::Timeout=120", "-o", "Acquire::Retries=3"];

export async function installSystemPackages({ inputs }: Job): Promise<void> {
  if (inputs.aptPackages.length === 0) return;
  if (!(await which("apt-get"))) {
    throw new Error(
      `The input "apt-packages" names ${inputs.aptPackages.join(", ")}, but this runner has no apt-get. ` +
        'Run on Ubuntu or Debian, or put the programs on the runner and leave "apt-packages" out.',
    );
  }
  const missing = [];
  for (const name of inputs.aptPackages) if (!(await isInstalled(name))) missing.push(name);
  if (missing.length === 0) return;

  log.info(`Installing the system packages ${missing.join(", ")}.`);
  const asRoot = process.getuid?.() === 0 || !(await which("sudo")) ? [] : ["sudo", "--non-interactive"];
  const [program, ...words] = [
    ...asRoot,
    "env",
    "DEBIAN_FRONTEND=noninteractive",
    "apt-get",
    "-qq",
    ...PATIENCE,
  ];
  // One unreachable source fails the update, and need not be one that these packages come from.
  await runProgram(program!, [...words, "update"], { show: true });
  await outputOf(
    `The system packages ${missing.join(", ")} could not be installed. ` +
      'Check their names in "apt-packages", and that the runner may use sudo without a password.',
    program!,
    [
      ...words,
      "install",
      "--yes",
      "--no-install-recommends",
      "-o",
      "APT::Cmd::Pattern-Only=true",
      ...missing,
    ],
    { show: true },
  );
}

async function isInstalled(wanted: string): Promise<boolean> {
  const [name, version] = wanted.split("=");
  const format = "--showformat=${db:Status-Status} ${Version}";
  const known = await runProgram("dpkg-query", ["--show", format, name!]).catch(() => undefined);
  const [status, installed] = known?.stdout.split(" ") ?? [];
  return status === "installed" && (version ?? installed) === installed;
}
