// Installs the package in another folder, from `npm pack` and from a git URL, and uses it as its users would.
// It tries the last commit, and needs the npm registry.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const FILES = {
  "package.json": '{ "private": true, "type": "module" }',
  "drop.lua": `spawnEntity({ id = "floor", collision = { body = "static" } })
    local box = spawnEntity({ transform = { y = 3 }, collision = {} })
    print("hit " .. box.collision.sig_collision:wait(5))`,
  "host.ts": `import { createEngine, Transform } from "ecs-run";
    import { defineComponent, field, World } from "ecs-run/core";
    export const Tag = defineComponent("tag");
    export const Mood = defineComponent("mood", {
      fields: { kind: field.enum(["calm"]), level: field.number(), home: field.vec3(), seen: field.table([1]) },
      methods: { reset: (self) => self.isValid() },
    });
    const engine = await createEngine({ file: "drop.lua" });
    engine.step(120);
    const world: World = engine.world;
    const y: number = world.get(world.find("floor"), Transform).y;
    console.log(world instanceof World, y);
    engine.dispose();`,
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      strict: true,
      declaration: true,
      skipLibCheck: false,
      module: "NodeNext",
      target: "ES2022",
      types: [],
    },
    files: ["host.ts"],
  }),
  "core.js": `import { register } from "node:module";
    register("./refuse.js", import.meta.url);
    const { World } = await import("ecs-run/core");
    console.log(new World().count);`,
  "refuse.js": `export function resolve(name, context, next) {
      if (/fengari|rapier|^node:/i.test(name)) throw new Error(\`ecs-run/core loads \${name}\`);
      return next(name, context);
    }`,
};

/** @param {string} cwd @param {string} program @param {string[]} args */
function run(cwd, program, ...args) {
  try {
    return execFileSync(program, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
  } catch (error) {
    console.error(/** @type {{ stdout?: string }} */ (error).stdout ?? "");
    throw error;
  }
}

/** @param {string} folder @param {string} source What `npm install` is given. */
function tryInstalled(folder, source) {
  mkdirSync(folder);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  const command = join(folder, "node_modules/.bin/ecs-run");
  assert.equal(run(folder, command, "drop.lua"), "hit floor");
  run(folder, command, "init", "game");
  run(join(folder, "game"), command, "test");
  run(folder, resolve("node_modules/.bin/tsc"));
  assert.equal(run(folder, process.execPath, "host.js"), "hit floor\ntrue 0");
  assert.equal(run(folder, process.execPath, "core.js"), "0");
  console.log(`the package works when installed from ${source}`);
}

const scratch = mkdtempSync(join(tmpdir(), "ecs-run-package-"));
try {
  // A clone, since packing rebuilds dist/, and so that only what is committed counts.
  const clone = join(scratch, "clone");
  run(".", "git", "clone", "--quiet", ".", clone);
  symlinkSync(resolve("node_modules"), join(clone, "node_modules"), "junction");
  const tarball = run(clone, "npm", "pack", "--silent", "--pack-destination", scratch).split("\n").at(-1) ?? "";
  tryInstalled(join(scratch, "from-pack"), join(scratch, tarball));
  tryInstalled(join(scratch, "from-git"), `git+${pathToFileURL(clone)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
