import path from "node:path";
import { defineConfig, type UserConfig } from "vite";
import { trimFonts } from "./scripts/viewer/fonts.ts";
import { securityPolicy } from "./scripts/viewer/policy.ts";
import { sandboxPage } from "./scripts/viewer/sandbox.ts";
import { standalonePage } from "./scripts/viewer/standalone.ts";

const shared = {
  root: path.join(import.meta.dirname, "src/viewer"),
  // Relative addresses let the site work from any sub-path.
  base: "./",
  // The icons' "use client" means nothing here, and the second build is bound to be a slow plugin.
  build: { rolldownOptions: { checks: { moduleLevelDirective: false, bundlerTimings: false } } },
  css: { postcss: { plugins: [trimFonts] } },
} satisfies UserConfig;

export default defineConfig({
  ...shared,
  plugins: [securityPolicy(), sandboxPage(), standalonePage(shared)],
  build: {
    ...shared.build,
    outDir: path.join(import.meta.dirname, "viewer-dist"),
    emptyOutDir: true,
    license: { fileName: "assets/licenses.txt" },
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    // Vega is large, and is loaded only for a chart.
    chunkSizeWarningLimit: 1000,
  },
});
