// `npm run check`: lint, types and the quick tests, on one Python. It builds nothing, and starts no browser.
import path from "node:path";
import { LINT, PYTEST, runChecks, VITEST } from "./checks.js";
import { installPackages, ROOT } from "./environment.js";

/** Only `npm test` runs these. They take most of the time of the tests that need no browser. */
const SLOW_PYTEST = [
  "building/cache",
  "building/editing",
  "building/serving",
  "building/site",
  "cli",
  "systems",
  "renderings/test_charts.py",
  "renderings/test_figures.py",
  "renderings/test_media.py",
  "tracing/hosting",
  "tracing/test_ipython.py",
  "tracing/recording/environment",
  "tracing/recording/test_exactness.py",
  "values/test_following.py",
];
const SLOW_CASE = "deep_harmless_repr";
const SLOW_VITEST = [
  "e2e/**",
  "viewer/editing/**",
  "action/workflow-scripts.test.ts",
  "action/python/uv.test.ts",
  "action/pull-request/render.test.ts",
  "trace/agreement.test.ts",
  "trace/diff/lectures.test.ts",
];

installPackages();

// The tools would otherwise leave their caches among the sources.
const cache = (name) => path.join(ROOT, "node_modules/.cache", name);
Object.assign(process.env, {
  PYTHONPYCACHEPREFIX: cache("python"),
  MYPY_CACHE_DIR: cache("mypy"),
  RUFF_CACHE_DIR: cache("ruff"),
  HYPOTHESIS_STORAGE_DIRECTORY: cache("hypothesis"),
});

await runChecks({
  pytest: [
    ...PYTEST,
    ...["-m", "not other_python", "-k", `not ${SLOW_CASE}`, "-o", `cache_dir=${cache("pytest")}`],
    ...SLOW_PYTEST.map((name) => `--ignore=__tests__/python/${name}`),
  ],
  ...LINT,
  Vitest: [...VITEST, ...SLOW_VITEST.map((name) => `--exclude=__tests__/${name}`)],
});
