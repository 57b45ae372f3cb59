// Bundles the benchmark into bench/dist and starts it. Packages stay outside the bundle, so "ecs-run" is the built one.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

await build({
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: ["main.ts", "workers/*.ts"],
  outdir: "dist",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  // The paths in tsconfig.json lead to the source, and are for types only.
  tsconfigRaw: {},
  logLevel: "warning",
});

await import(new URL("dist/main.js", import.meta.url).href);
