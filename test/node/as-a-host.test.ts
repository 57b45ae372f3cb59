// The built package, as a host's own tools meet it.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { afterAll, expect, test } from "vitest";

const scratch = mkdtempSync(join(tmpdir(), "ecs-run-host-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A value of each type whose members are tried. */
const OWNERS = {
  Engine: "engine",
  Blueprints: "engine.blueprints",
  World: "world",
  WorldState: "world",
  Systems: "world.systems",
  Events: "world.events",
  Query: "query",
};

function run(cwd: string, ...args: string[]): string {
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  return (stdout + stderr).trim();
}

test.each(["esm", "cjs"] as const)("bundled by esbuild as %s, it runs with no node_modules", async (format) => {
  const files = {
    "main.lua": `spawnEntity("Floor")
      print("hit " .. spawnEntity({ transform = { y = 2 }, collision = {} }).collision.sig_collision:wait(5))`,
    "blueprints/floor.json": '{ "Floor": { "id": "floor", "collision": { "body": "static", "mesh": "wedge.obj" } } }',
    "wedge.obj": readFileSync("blueprints/cheese/wedge.obj", "utf8"),
  };
  const contents = `import { createEngine } from "ecs-run";
    createEngine({ files: ${JSON.stringify(files)}, file: "main.lua" }).then((engine) => engine.step(120));`;
  const outfile = join(scratch, "bundles", format === "esm" ? "host.mjs" : "host.cjs");
  const stdin = { contents, resolveDir: resolve(".") };
  const { warnings } = await build({ stdin, outfile, format, bundle: true, platform: "node", logLevel: "silent" });
  expect([run(scratch, outfile), warnings.map(({ text }) => text)]).toEqual(["hit floor", []]);
});

test("whatever the API hands out can be named in a host's declarations, and a view cannot be spread", () => {
  const tsc = resolve("node_modules/typescript/bin/tsc");
  const installed = join(scratch, "typed/node_modules/ecs-run");
  mkdirSync(installed, { recursive: true });
  cpSync("package.json", join(installed, "package.json"));
  symlinkSync(resolve("node_modules"), join(installed, "node_modules"), "junction");
  expect(run(".", tsc, "--emitDeclarationOnly", "--outDir", join(installed, "dist/types"))).toBe("");
  const declarations = readdirSync(join(installed, "dist/types"), { recursive: true, encoding: "utf8" })
    .filter((file) => /^(core|engine|blueprints)\b.*\.d\.ts$/.test(file))
    .map((file) => readFileSync(join(installed, "dist/types", file), "utf8"))
    .join("");
  const members = Object.entries(OWNERS).flatMap(([name, owner]) => {
    const body = declarations.match(new RegExp(`^export (?:declare class|interface) ${name}\\b.*\\{$[^]*?^\\}`, "m"));
    const keys = (body as string[])[0].matchAll(/^ {4}(?:readonly |get )?(?!private |set |constructor)(\w+)[(<:]/gm);
    return [...new Set(Array.from(keys, ([, key]) => `export const ${name}_${key} = result(${owner}.${key});`))];
  });
  expect(members.length).toBeGreaterThan(100);
  const compilerOptions = { strict: true, declaration: true, module: "nodenext", target: "es2022", types: [] };
  writeFileSync(join(scratch, "typed/tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(
    join(scratch, "typed/host.mts"),
    `import * as ecs from "ecs-run";
    declare function result<Of>(of: Of): Of extends (...args: never) => infer Result ? Result : Of;
    export const Sprite = ecs.defineComponent("sprite", { fields: { x: 0, image: ecs.field.object<Date>() } });
    export const Owes = ecs.defineRelation("owes", { fields: { gold: 0 } });
    export const engine = await ecs.createEngine();
    export const { world } = engine;
    export const query = world.query([Sprite], { linked: [Owes.to(1)] });
    export const view = world.get(1, Sprite);
    export const link = world.link(1, Owes, 2, { gold: 1 });
    export const part = Sprite.with({ x: 1 });
    ${members.join("\n")}
    export const gold: number = link.gold + link.target;
    export const copy: { x: number; image: Date | null } = view.toJSON();
    // @ts-expect-error It would have no fields.
    export const spread = { ...view };
    // @ts-expect-error
    world.link(1, Owes, 2, { silver: 1 });
    ecs.tween(world.get(1, ecs.Transform), { y: 2, scale: { x: 1, y: 2, z: 1 } }, 0.5);
    // @ts-expect-error A method cannot move.
    ecs.tween(world.get(1, ecs.Transform), { setY: 2 }, 0.5);
    world.spawnBatch(1, [part], (start, _end, _index, { x, image }) => { x[start] = image[start]?.getTime() ?? 0; });`,
  );
  expect(run(join(scratch, "typed"), tsc)).toBe("");
}, 60_000);
