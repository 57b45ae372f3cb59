// Bundles the libraries that read mesh files into dist/vendor, so that they cost nothing until the first file.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { bundleOnDemand } from "../on-demand.mjs";

const require = createRequire(import.meta.url);

/** @type {import("esbuild").Plugin} */
const synchronousGltf = {
  name: "synchronous-gltf",
  setup(bundler) {
    // readJSON waits for nothing: it is async only to match the methods that fetch.
    bundler.onLoad({ filter: /@gltf-transform[\\/]core[\\/]dist[\\/]index\.js$/ }, ({ path }) => {
      const code = readFileSync(path, "utf8");
      const contents = code.replace("async readJSON(", "readJSON(");
      if (contents === code) throw new Error("glTF Transform has changed");
      return { contents };
    });
  },
};

const licences = { "@gltf-transform/core": "LICENSE.md", "property-graph": "LICENSE", three: "LICENSE" };
const notices = Object.entries(licences).map(
  ([name, file]) => `/*! ${name}\n\n${readFileSync(join(dirname(require.resolve(name)), "..", file), "utf8")}*/`,
);

/** @type {import("esbuild").BuildOptions} */
const options = {
  bundle: true,
  platform: "browser",
  target: "es2022",
  minify: true,
  lineLimit: 160,
  drop: ["console"],
  // Otherwise three.js registers itself on the page, and a page's own copy then warns of two.
  define: { window: "undefined" },
  external: ["node:*"],
  banner: { js: notices.join("\n") },
  plugins: [synchronousGltf],
  logLevel: "warning",
};

await bundleOnDemand("mesh-parsers", "loadParsers", options);
