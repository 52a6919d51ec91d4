// `npm test`: installs what is missing, rebuilds the bundles, and runs every check.
// `--torch` also installs torch, `--browsers` Firefox and WebKit, and `--pythons` Python 3.14 and 3.15.
// Without them, their tests are skipped.
import { LINT, PYTEST, runChecks, VITEST } from "./checks.js";
import { install } from "./environment.js";

const asked = (flag) => process.argv.includes(flag);
await install({ torch: asked("--torch"), browsers: asked("--browsers"), pythons: asked("--pythons") });

// The tests use the bundles. In each stage the longest check comes first, so that none runs alone at the end.
await runChecks(
  { bundles: ["npm", "run", "--silent", "build"], ...LINT },
  { Playwright: ["npx", "playwright", "test"], pytest: PYTEST, Vitest: VITEST },
);
