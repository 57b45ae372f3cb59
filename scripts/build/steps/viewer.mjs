// Bundles the viewer's page, three.js included, into dist/viewer/, so that it needs no network.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";

const licence = readFileSync(join(dirname(createRequire(import.meta.url).resolve("three")), "..", "LICENSE"), "utf8");

await build({
  entryPoints: [
    { in: "src/viewer/page/main.ts", out: "page" },
    { in: "src/viewer/page/styles/page.css", out: "page" },
    { in: "src/viewer/page/index.html", out: "index" },
    { in: "src/viewer/page/icon.svg", out: "icon" },
  ],
  outdir: "dist/viewer",
  loader: { ".html": "copy", ".svg": "copy" },
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: true,
  banner: { js: `/*! three\n\n${licence}*/` },
  logLevel: "warning",
});
