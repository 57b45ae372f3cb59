import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, it, onTestFinished } from "vitest";

const HOST = `import { createEngine, type EngineOptions, type Entity, type PhysicsBackend, World } from "ecs-run";
  // Written for the first release.
  const world = new World();
  [1].forEach(world.setParent.bind(world, 2));
  Array.from([1], world.setParent.bind(world, 2));
  new Map([[1, 2]]).forEach(world.setParent, world);
  declare const backend: Omit<PhysicsBackend, "sleepers"> & { sleepers: Set<number> };
  await createEngine({ physics: () => backend });
  class Plain extends World {
    override setParent(entity: Entity, parent: Entity) { super.setParent(entity, parent); }
  }
  // Written for the second release.
  declare const options: NonNullable<Parameters<typeof createEngine>[0]>;
  const typed: EngineOptions = options;
  const castRay: PhysicsBackend["castRay"] = typed.physics ? typed.physics().castRay : undefined;
  class Spread extends World {
    override setParent(...args: Parameters<World["setParent"]>) {
      const given: { index?: number; keepWorld?: boolean } | undefined = args[2];
      if (args[2]?.keepWorld) super.setParent(...args);
    }
  }
  class Named extends World {
    override setParent(entity: Entity, parent: Entity, given?: { index?: number }) { super.setParent(entity, parent, given); }
  }`;

function tsc(...args: string[]): string {
  const command = [resolve("node_modules/typescript/bin/tsc"), ...args];
  const { stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
  return stdout + stderr;
}

it("compiles a host that was written for either release", () => {
  const scratch = mkdtempSync(join(tmpdir(), "ecs-run-types-"));
  onTestFinished(() => rmSync(scratch, { recursive: true, force: true }));
  const installed = join(scratch, "node_modules/ecs-run");
  mkdirSync(installed, { recursive: true });
  cpSync("package.json", join(installed, "package.json"));
  symlinkSync(resolve("node_modules"), join(installed, "node_modules"), "junction");
  expect(tsc("--emitDeclarationOnly", "--outDir", join(installed, "dist/types"))).toBe("");
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2022", types: [] };
  writeFileSync(join(scratch, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(join(scratch, "host.mts"), HOST);
  expect(tsc("-p", scratch)).toBe("");
});
