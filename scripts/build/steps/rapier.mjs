// Writes dist/vendor/rapier.cjs: Rapier's own JavaScript, changed so that `init(module)` starts it at once
// from a compiled WebAssembly.Module. As published it can only start asynchronously, and a spawn cannot wait.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const main = createRequire(import.meta.url).resolve("@dimforge/rapier3d-deterministic-compat");

/** @type {[RegExp, string][]} */
const changes = [
  // init hands its argument on, in place of four megabytes of base64.
  [
    /(function \w+)\(\)(\{[^{}]+\{yield \w+\(\{module_or_path:)\w+\.toByteArray\("[^"]+"\)\.buffer/g,
    "$1(compiled)$2compiled",
  ],
  // With its only await gone, the loader has finished by the time it returns.
  [
    /\("string"==typeof (\w+)\|\|"function"==typeof Request.{1,200}?(const\{instance:\w+,module:\w+\})=await async function.{1,1200}?\}\(await \1,(\w+)\)/g,
    "$2={instance:new WebAssembly.Instance($1,$3),module:$1}",
  ],
  [/\/\/# sourceMappingURL=\S+/g, ""],
];

let code = readFileSync(main, "utf8");
for (const [pattern, replacement] of changes) {
  if (code.match(pattern)?.length !== 1) throw new Error(`Rapier has changed: ${pattern} must match exactly once`);
  code = code.replace(pattern, replacement);
}

const licence = readFileSync(join(dirname(main), "../LICENSE"), "utf8");
mkdirSync("dist/vendor", { recursive: true });
writeFileSync("dist/vendor/rapier.cjs", `/*! Rapier, changed to start synchronously\n\n${licence}*/\n${code}`);

// Only a plain `require` is both put off by Node and followed by a host's bundler, so the WebAssembly is a module too.
const wasm = readFileSync(join(dirname(main), "rapier_wasm3d_bg.wasm"), "base64");
writeFileSync("dist/vendor/rapier-wasm.cjs", `module.exports = "${wasm}";\n`);
writeFileSync(
  "dist/vendor/rapier-node.cjs",
  `exports.loadRapier = () => require("./rapier.cjs");
exports.rapierWasm = () => Buffer.from(require("./rapier-wasm.cjs"), "base64");
`,
);
