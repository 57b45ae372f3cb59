// Makes dist/site/: the parts that `ecs-run build` copies, so that a designer needs no bundler. It runs after the steps
// that write dist/vendor.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";
import { define } from "../define.mjs";

/** @type {import("esbuild").BuildOptions} */
const options = {
  bundle: true,
  format: "iife",
  target: "es2022",
  minify: true,
  define,
  charset: "utf8",
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
};

/** @type {import("esbuild").Plugin} */
const withoutPhysics = {
  name: "without-physics",
  setup(bundler) {
    bundler.onResolve({ filter: /^#mesh-(parsers|decoders)$/ }, () => ({ path: resolve("src/player/physics.ts") }));
    bundler.onResolve({ filter: /^@dimforge\// }, ({ path }) => ({ path, external: true }));
  },
};

const player = await build({
  ...options,
  entryPoints: ["src/player/main.ts"],
  outfile: "dist/site/player.js",
  plugins: [withoutPhysics],
});
await build({ ...options, entryPoints: ["src/player/page.css"], outfile: "dist/site/player.css" });
const physics = await build({
  ...options,
  stdin: {
    contents: `import { loadParsers } from "./mesh-parsers.js";
      globalThis.ecsRunPhysics = { rapier: require("./rapier.cjs"), loadParsers };`,
    resolveDir: "dist/vendor",
  },
  external: ["node:*"],
  outfile: "dist/site/physics.js",
});

const decoders = await build({
  ...options,
  stdin: {
    contents: 'import { loadDecoders } from "./mesh-decoders.js"; globalThis.ecsRunDecoders = loadDecoders;',
    resolveDir: "dist/vendor",
  },
  logLevel: "error",
  outfile: "dist/site/decoders.js",
});

/** @type {(file: string) => string[]} The licence of a package's file, or those that head a file of dist/vendor. */
function noticesIn(file) {
  const [folder, name] = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file) ?? [];
  if (folder) {
    const licence = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!licence) throw new Error(`${name} is in a built game, but has no licence file`);
    return [`${name}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`];
  }
  const text = file.startsWith("dist/vendor/") ? readFileSync(file, "utf8") : "";
  return Array.from(text.matchAll(/^\/\*! ([\s\S]*?)\*\//gm), ([, notice]) => notice);
}

for (const [name, { metafile }] of Object.entries({ player, physics, decoders })) {
  const notices = new Set(Object.keys(metafile?.inputs ?? {}).flatMap(noticesIn));
  writeFileSync(`dist/site/${name}-notices.json`, JSON.stringify([...notices].map((notice) => notice.trim())));
}
