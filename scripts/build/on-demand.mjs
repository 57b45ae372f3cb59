import { writeFileSync } from "node:fs";
import { build } from "esbuild";

/**
 * Bundles scripts/build/NAME/entry.mjs into dist/vendor, behind a function `loader` that evaluates it.
 * @type {(name: string, loader: string, options: import("esbuild").BuildOptions) => Promise<void>}
 */
export async function bundleOnDemand(name, loader, options) {
  const folder = `scripts/build/${name}`;

  // For a browser. A module that is required, not imported, is left unevaluated until the call.
  const stdin = { contents: `export const ${loader} = () => require("./entry.mjs");`, resolveDir: folder };
  await build({ ...options, stdin, format: "esm", outfile: `dist/vendor/${name}.js` });

  // Node need not even read it until then.
  await build({ ...options, entryPoints: [`${folder}/entry.mjs`], format: "cjs", outfile: `dist/vendor/${name}.cjs` });
  // A plain `require`, which a host's bundler can follow.
  writeFileSync(`dist/vendor/${name}-node.cjs`, `exports.${loader} = () => require("./${name}.cjs");\n`);
}
