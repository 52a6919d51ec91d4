// The pictures are taken under Vitest, so that they can use the tests' stand-in for GitHub.
import { defineConfig } from "vitest/config";

export default defineConfig({ test: { include: ["scripts/pictures/take.ts"], testTimeout: 180_000 } });
