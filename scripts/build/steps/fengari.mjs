// Bundles a private fengari, with its hooks, as dist/vendor/fengari.js. Any other fengari in the process stays as it is.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { build } from "esbuild";
import { applyHooks, LEFT_OUT } from "../fengari/hooks.mjs";

const require = createRequire(import.meta.url);

/** @type {import("esbuild").Plugin} */
const hooks = {
  name: "hook-fengari",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]fengari(-interop)?[\\/]src[\\/]\w+\.js$/ }, ({ path }) => {
      const file = basename(path);
      return {
        contents: LEFT_OUT.includes(file) ? "module.exports = {};" : applyHooks(file, readFileSync(path, "utf8")),
      };
    });
  },
};

const notices = ["fengari", "fengari-interop"].map(
  (name) => `/*! ${name}, with changes\n\n${readFileSync(require.resolve(`${name}/LICENSE`), "utf8")}*/`,
);

await build({
  entryPoints: ["scripts/build/fengari/entry.mjs"],
  outfile: "dist/vendor/fengari.js",
  bundle: true,
  ignoreAnnotations: true,
  format: "esm",
  platform: "browser",
  target: "es2022",
  minifySyntax: true,
  minifyWhitespace: true,
  lineLimit: 160,
  banner: { js: notices.join("\n") },
  plugins: [hooks],
  logLevel: "warning",
});
