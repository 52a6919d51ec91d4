import js from "@eslint/js";
import hooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const mustNotImport = (files, ...patterns) => ({
  files: [`src/${files}`],
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

const NODE_AND_ACTION = { group: ["node:*", "@actions/*", "valibot", "**/action/**"] };
const USER_INTERFACE = { group: ["preact", "preact/*", "lucide-preact", "@floating-ui/*", "*.css"] };

/** What only a page or only Node has. Recent Node also has the page's storage and `navigator`. */
const HOST_GLOBALS = Object.keys({ ...globals.browser, ...globals.node })
  .filter((name) => !(name in globals["shared-node-browser"]) || /^(navigator|\w+Storage)$/.test(name))
  .map((name) => ({ name, message: "src/trace and src/viewer/model use neither the DOM nor Node." }));

/** For the files `depth` folders down in the model, of which `../` leads out only to `src/trace`. */
const modelImports = (depth) =>
  mustNotImport(`viewer/model/${"*/".repeat(depth)}*`, NODE_AND_ACTION, USER_INTERFACE, {
    regex: `^(\\.\\./){${depth + 1}}(?!\\.\\./trace/)`,
    message: "The model imports only itself and src/trace. Components import the model.",
  });

export default defineConfig(
  globalIgnores([
    "dist",
    "viewer-dist",
    ".venv",
    "**/_site",
    "**/.lectrace",
    "__tests__/fixtures",
    "test-results",
    "bench/.scratch",
  ]),
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["src/viewer/**"],
    plugins: { "react-hooks": hooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
  mustNotImport("trace/**", NODE_AND_ACTION, USER_INTERFACE, { group: ["**/viewer/**"] }),
  mustNotImport("viewer/**", NODE_AND_ACTION),
  mustNotImport("action/**", { group: ["**/viewer/**"] }),
  [0, 1, 2].map(modelImports),
  {
    files: ["src/trace/**", "src/viewer/model/**"],
    rules: {
      "no-restricted-globals": ["error", ...HOST_GLOBALS],
      "no-restricted-syntax": [
        "error",
        { selector: "JSXElement, JSXFragment", message: "Components live outside the model." },
      ],
    },
  },
);
