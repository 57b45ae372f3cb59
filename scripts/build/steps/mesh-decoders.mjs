// Bundles the decoders of compressed glTF into dist/vendor, apart from the parsers: few files need them.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { bundleOnDemand } from "../on-demand.mjs";

const { resolve } = createRequire(import.meta.url);
const meshopt = dirname(resolve("meshoptimizer"));
const draco = resolve("three/examples/jsm/libs/draco/gltf/draco_decoder.js");

// three.js ships Draco without the text of its licence, which is the same as Rapier's.
const rapierLicence = readFileSync(
  join(dirname(resolve("@dimforge/rapier3d-deterministic-compat")), "../LICENSE"),
  "utf8",
);
const [apache] = rapierLicence.split(/(?<=END OF TERMS AND CONDITIONS)/);
const notices = [
  `Draco\n\nCopyright The Draco Authors\n\n${apache}\n`,
  `meshoptimizer\n\n${readFileSync(join(meshopt, "LICENSE.md"), "utf8")}`,
];

/** @type {(code: string) => string} Its stand-in for WebAssembly needs no binary, and calls back at once. */
function synchronous(code) {
  const start = "instantiateAsync().catch(readyPromiseReject);return{}";
  if (code.split(start).length !== 2) throw new Error("Draco has changed");
  return code.replace(start, 'WebAssembly.instantiate([],info).then(receiveInstantiationResult);return Module["asm"]');
}

/** @type {import("esbuild").Plugin} */
const decoders = {
  name: "decoders",
  setup(bundler) {
    bundler.onResolve({ filter: /^meshopt-decoder$/ }, () => ({ path: join(meshopt, "meshopt_decoder_reference.js") }));
    // In three.js's folder it would be taken for a module, which it is not.
    bundler.onResolve({ filter: /^draco-decoder$/ }, () => ({ path: "draco", namespace: "script" }));
    bundler.onLoad({ filter: /./, namespace: "script" }, () => ({
      contents: synchronous(readFileSync(draco, "utf8")),
    }));
    // It asks for these only where it finds `process`.
    bundler.onResolve({ filter: /^(fs|path)$/ }, () => ({ path: "none", namespace: "empty" }));
    bundler.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

/** @type {import("esbuild").BuildOptions} */
const options = {
  bundle: true,
  platform: "browser",
  target: "es2022",
  minify: true,
  lineLimit: 160,
  define: { process: "undefined", __filename: "undefined" },
  banner: { js: notices.map((notice) => `/*! ${notice}*/`).join("\n") },
  plugins: [decoders],
  logLevel: "error",
};

await bundleOnDemand("mesh-decoders", "loadDecoders", options);
