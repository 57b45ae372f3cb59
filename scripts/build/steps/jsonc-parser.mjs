// Writes dist/vendor/jsonc-parser.js, which the main bundle takes in. As published, the form that Node can load hides
// its requires from bundlers, and the form that bundlers can follow is not one that Node can load.
import { readFileSync } from "node:fs";
import { build } from "esbuild";

await build({
  entryPoints: ["node_modules/jsonc-parser/lib/esm/main.js"],
  outfile: "dist/vendor/jsonc-parser.js",
  bundle: true,
  format: "esm",
  banner: { js: `/*! jsonc-parser\n\n${readFileSync("node_modules/jsonc-parser/LICENSE.md", "utf8")}*/` },
  logLevel: "warning",
});
