// Builds dist/. `--no-types` skips the declarations, which take most of the time.
import { execSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { define } from "./define.mjs";

rmSync("dist", { recursive: true, force: true });

// Each file in steps/ makes one part that the main bundle needs or ships beside.
for (const step of readdirSync(new URL("steps", import.meta.url)).sort()) await import(`./steps/${step}`);

const entries = {
  core: "src/engine/core.ts",
  browser: "src/engine/index.ts",
  node: "src/node/index.ts",
  cli: "src/cli/main.ts",
  "sweep-thread": "src/sweep/threads/thread.ts",
};

// One build with shared chunks, so that every entry sees the same classes.
await build({
  entryPoints: entries,
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  define,
  // Node and a browser each get their own form of it.
  external: ["#mesh-parsers", "#mesh-decoders", "#rapier"],
  alias: { "jsonc-parser": "./dist/vendor/jsonc-parser.js" },
  logLevel: "warning",
});

if (!process.argv.includes("--no-types")) execSync("npx tsc --emitDeclarationOnly", { stdio: "inherit" });
