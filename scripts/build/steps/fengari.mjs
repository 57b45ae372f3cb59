// Bundles a private, patched fengari as dist/vendor/fengari.js. Any other fengari in the process stays as it is.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, resolve } from "node:path";
import { build } from "esbuild";
import { applyPatches, readPatches } from "../fengari/patches.mjs";

const require = createRequire(import.meta.url);
const [{ constant_types }, { OpCodesI }] = ["defs", "lopcodes"].map((name) => require(`fengari/src/${name}.js`));
const patches = readPatches();
const unused = new Set(patches.map((patch) => patch.file));

/** @type {import("esbuild").Plugin} */
const patcher = {
  name: "patch-fengari",
  setup(bundler) {
    bundler.onResolve({ filter: /^ecs-run:/ }, ({ path }) => ({ path: resolve("src", `${path.split(":")[1]}.ts`) }));
    bundler.onLoad({ filter: /[\\/]fengari(-interop)?[\\/]src[\\/]\w+\.js$/ }, ({ path }) => {
      const file = basename(path);
      unused.delete(file);
      const own = patches.filter((patch) => patch.file === file);
      return { contents: applyPatches(readFileSync(path, "utf8"), own) };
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
  // The interpreter's switch becomes a jump table only when its labels are literals.
  define: Object.fromEntries(Object.entries({ ...constant_types, ...OpCodesI }).map(([name, n]) => [name, `${n}`])),
  banner: { js: notices.join("\n") },
  plugins: [patcher],
  logLevel: "warning",
});

if (unused.size > 0) throw new Error(`patches for files that are not in the bundle: ${[...unused].join(", ")}`);
