import js from "@eslint/js";
import hooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const mustNotImport = (folder, ...patterns) => ({
  files: [`src/${folder}/**`],
  rules: { "no-restricted-imports": ["error", { patterns }] },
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
  mustNotImport("trace", "node:*", "react", "**/viewer/**", "**/action/**"),
  mustNotImport("viewer", "node:*", "**/action/**"),
  mustNotImport("action", "**/viewer/**"),
);
