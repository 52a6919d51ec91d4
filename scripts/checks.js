// The checks that `npm test` and `npm run check` share, and the running of two at a time.
import { start, VENV_PYTHON } from "./environment.js";

const python = (...words) => [VENV_PYTHON, "-m", ...words];

export const LINT = {
  ruff: python("ruff", "check", "."),
  "ruff format": python("ruff", "format", "--check", "."),
  Prettier: ["npx", "prettier", "--check", "--cache", "--log-level", "warn", "."],
  ESLint: [
    "npx",
    "eslint",
    "--cache",
    "--cache-location",
    "node_modules/.cache/eslint",
    "--max-warnings",
    "0",
    ".",
  ],
  "tsc, action": ["npx", "tsc", "--noEmit"],
  "tsc, viewer": ["npx", "tsc", "-p", "src/viewer"],
  mypy: python("mypy"),
};
export const PYTEST = python("pytest", "-q", "-rs", "-n", "auto");
export const VITEST = ["npx", "vitest", "run"];

// The tests start Python thousands of times, and without bytecode each start would compile our package again.
delete process.env.PYTHONDONTWRITEBYTECODE;
// Idle threads of NumPy and torch would otherwise spin on a core that another test needs.
process.env.OPENBLAS_THREAD_TIMEOUT ??= "4";
process.env.OMP_WAIT_POLICY ??= "PASSIVE";

/** Each stage maps names to commands, and begins when the one before it has ended. Sets the exit status. */
export async function runChecks(...stages) {
  const began = performance.now();
  const failed = new Map();
  for (const stage of stages) {
    const waiting = Object.entries(stage);
    const work = async () => {
      while (waiting.length > 0) {
        const [name, command] = waiting.shift();
        const { passed, report } = await runCheck(name, command);
        if (passed) console.log(report);
        else failed.set(name, report);
      }
    };
    // The second check uses the cores while the first waits for a server, or is down to its last test.
    await Promise.all([work(), work()]);
  }
  // Failures come last, where a log that was cut to its end still shows them.
  for (const report of failed.values()) console.log(report);
  const verdict = failed.size > 0 ? `Failed: ${[...failed.keys()].join(", ")}.` : "All checks passed.";
  console.log(`\n${verdict} That took ${secondsSince(began)} s.`);
  process.exitCode = failed.size > 0 ? 1 : 0;
}

/** Holds the output back, so that two checks never mix theirs. */
async function runCheck(name, command) {
  console.log(`── ${name} started`);
  const began = performance.now();
  const check = start(...command);
  let output = "";
  for (const stream of [check.stdout, check.stderr])
    stream.setEncoding("utf8").on("data", (text) => (output += text));
  check.on("error", ({ message }) => (output += message));
  const passed = await new Promise((resolve) => check.on("close", (status) => resolve(status === 0)));
  const verdict = `── ${name} ${passed ? "passed" : "FAILED"} in ${secondsSince(began)} s`;
  return { passed, report: output.trim() ? `\n── ${name}\n${output.trimEnd()}\n${verdict}` : verdict };
}

function secondsSince(time) {
  return Math.round((performance.now() - time) / 1000);
}
