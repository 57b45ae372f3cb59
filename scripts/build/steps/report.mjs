// Bundles the page of a sweep's report, Plot included, into dist/report/. Each report has both files inside it.
import { readFileSync } from "node:fs";
import { build } from "esbuild";

const licences = ["@observablehq/plot", "d3"].map(
  (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`,
);

await build({
  entryPoints: [
    { in: "src/sweep/report/page/main.ts", out: "page" },
    { in: "src/sweep/report/page/page.css", out: "page" },
  ],
  outdir: "dist/report",
  bundle: true,
  format: "iife",
  target: "es2022",
  minify: true,
  banner: { js: `/*! ${licences.join("\n")}*/` },
  logLevel: "warning",
});
