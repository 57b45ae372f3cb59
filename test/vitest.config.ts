import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { runs } from "./support/fuzz.js";

export default defineConfig({
  root: fileURLToPath(new URL("..", import.meta.url)),
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/jit-faults.ts"],
    testTimeout: runs(180_000),
    hookTimeout: 60_000,
    server: { deps: { external: [/\/dist\//] } },
  },
});
