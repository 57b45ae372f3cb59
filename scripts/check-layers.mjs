// Fails if an import runs upward, or if Node or fengari is used outside its layer. See docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { posix } from "node:path";

const WORLD = ["core", "components", "spatial", "physics", "play", "blueprints", "snapshot"];
const ENGINE = [...WORLD, "lua", "scripting", "engine"];

/** @type {Record<string, string[]>} What each folder of src/ may import, besides itself. */
const MAY_IMPORT = {
  core: [],
  components: ["core"],
  spatial: ["core", "components"],
  physics: ["core", "components", "spatial"],
  play: ["core", "components"],
  blueprints: ["core"],
  snapshot: ["core", "blueprints"],
  lua: ["core"],
  scripting: [...WORLD, "lua"],
  engine: [...WORLD, "lua", "scripting"],
  tools: ENGINE,
  node: [...ENGINE, "tools"],
  stage: ENGINE,
  player: [...ENGINE, "stage"],
  viewer: [...ENGINE, "tools", "node", "stage"],
  sweep: [...ENGINE, "tools", "node"],
  debugger: [...ENGINE, "tools", "node", "viewer"],
  cli: [...ENGINE, "tools", "node", "viewer", "player", "sweep", "debugger"],
};
const MAY_USE_NODE = ["node", "viewer", "sweep", "debugger", "cli"];

/** @type {(file: string, imported: string) => string | undefined} */
function faultOf(file, imported) {
  const [layer] = file.split("/");
  if (/fengari/.test(imported) && layer !== "lua") return "only src/lua uses fengari";
  if (imported.startsWith("node:") || builtinModules.includes(imported)) {
    return MAY_USE_NODE.includes(layer) ? undefined : `src/${layer} must run in a browser`;
  }
  if (!imported.startsWith(".")) return undefined;
  const target = posix.join(posix.dirname(file), imported);
  const [targetLayer] = target.split("/");
  if (layer === "core" && target === "core/world.js")
    return "a part of the world names what it needs, not all of World";
  return targetLayer === layer || MAY_IMPORT[layer]?.includes(targetLayer)
    ? undefined
    : `src/${layer} is not above ${targetLayer}`;
}

const faults = [];
for (const path of readdirSync("src", { recursive: true, encoding: "utf8" })) {
  const file = path.replaceAll("\\", "/");
  if (!file.endsWith(".ts")) continue;
  const code = readFileSync(`src/${file}`, "utf8");
  for (const [, imported] of code.matchAll(/(?:^(?:import|export|\})[^"\n]* from |^import |\bimport\()"([^"]+)"/gm)) {
    const fault = faultOf(file, imported);
    if (fault) faults.push(`src/${file} imports ${imported}: ${fault}`);
  }
  const global = /\b(process\.[a-z]\w+|Buffer\.\w+)/.exec(code.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ""));
  if (global && !MAY_USE_NODE.includes(file.split("/")[0]))
    faults.push(`src/${file} uses ${global[0]}, which a browser lacks`);
}

console.log(faults.length > 0 ? faults.join("\n") : "Every import runs downward.");
process.exit(faults.length > 0 ? 1 : 0);
