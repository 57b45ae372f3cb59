// Compiles the benchmark into bench/dist and starts it. There, "ecs-run" is the built package. Nothing is bundled,
// because a bundler turns top-level constants into variables, which would slow every contestant by a different amount.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

await build({
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: ["main.ts", "cases/*.ts", "harness/*.ts", "workers/**/*.ts"],
  outdir: "dist",
  format: "esm",
  target: "node20",
  logLevel: "warning",
});

await import(new URL("dist/main.js", import.meta.url).href);
