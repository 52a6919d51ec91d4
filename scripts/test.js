// `npm test`: installs what is missing, rebuilds the bundles, and runs every check.
// `--torch` also installs torch, `--browsers` Firefox and WebKit, and `--pythons` Python 3.14 and 3.15.
// Without them, their tests are skipped.
import { install, run, VENV_PYTHON } from "./environment.js";

const python = (...words) => [VENV_PYTHON, "-m", ...words];

const CHECKS = {
  Prettier: ["npx", "prettier", "--check", "--log-level", "warn", "."],
  ESLint: ["npx", "eslint", "--max-warnings", "0", "."],
  "tsc, action": ["npx", "tsc", "--noEmit"],
  "tsc, viewer": ["npx", "tsc", "-p", "src/viewer"],
  ruff: python("ruff", "check", "."),
  "ruff format": python("ruff", "format", "--check", "."),
  mypy: python("mypy"),
  bundles: ["npm", "run", "--silent", "build"],
  pytest: python("pytest", "-q", "-rs", "-n", "auto"),
  Vitest: ["npx", "vitest", "run"],
  Playwright: ["npx", "playwright", "test"],
};

const asked = (flag) => process.argv.includes(flag);
await install({ torch: asked("--torch"), browsers: asked("--browsers"), pythons: asked("--pythons") });

const failed = [];
for (const [name, command] of Object.entries(CHECKS)) {
  console.log(`\n── ${name}`);
  const start = performance.now();
  const passed = run(...command);
  console.log(
    `── ${name} ${passed ? "passed" : "FAILED"} in ${Math.round((performance.now() - start) / 1000)} s`,
  );
  if (!passed) failed.push(name);
}
console.log(failed.length > 0 ? `\nFailed: ${failed.join(", ")}` : "\nAll checks passed.");
process.exitCode = failed.length > 0 ? 1 : 0;
