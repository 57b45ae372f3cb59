// Calls the whole Lua API with wrong types and dead handles, also from inside handlers, systems and loops.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DYING } from "../../src/core/storage/masks.js";
import type { World } from "../../src/core/world.js";
import type { Runtime } from "../../src/engine/runtime.js";
import { CAMERA, HUD } from "../../src/scripting/display.js";
import { ENTITY } from "../../src/scripting/entity.js";
import { engineGlobals } from "../../src/scripting/globals.js";
import { INPUT } from "../../src/scripting/input.js";
import { QUERY } from "../../src/scripting/query.js";
import { CONNECTION, SIGNAL } from "../../src/scripting/signal.js";
import { SYSTEM } from "../../src/scripting/systems/systems.js";
import { TASK } from "../../src/scripting/time.js";
import { VEC3 } from "../../src/scripting/vec3.js";
import { COMPONENT_TYPE, WORLD } from "../../src/scripting/world.js";
import { runs } from "../support/fuzz.js";
import { start } from "../support/script.js";

const KINDS = [ENTITY, SIGNAL, CONNECTION, TASK, QUERY, SYSTEM, WORLD, COMPONENT_TYPE, INPUT, CAMERA, HUD, VEC3];
const FUZZER = readFileSync(new URL("fuzzer.lua", import.meta.url), "utf8");

/** How JavaScript and WebAssembly word their own failures, and what a careless message is made of. */
const UNCLEAR =
  /Cannot (read|set|convert|define|destructure|use)|is not (a function|iterable|defined|a constructor)|undefined|\[object |Invalid (typed )?array|unreachable|assertion failed|recursive use|out of bounds|null pointer|\.[jt]s:\d/;

function expose(engine: Runtime, complaints: string[]) {
  const members = Object.fromEntries(
    KINDS.map((kind) => [kind.name, [...Object.keys(kind.properties ?? {}), ...Object.keys(kind.methods ?? {})]]),
  );
  for (const { type } of engine.world.stores.all) members[type.name] = type.memberNames();
  engine.expose("MEMBERS", members);
  engine.expose(
    "GLOBALS",
    [...engineGlobals(engine.bridge, engine).keys()].filter((name) => name !== "quit"),
  );
  engine.expose("complain", (message: unknown) => complaints.push(String(message)));
}

function expectSound(world: World) {
  const slots = [...world.table.used.list()];
  const active = (slot: number): boolean =>
    slot < 0 || (world.isEnabled(world.entityAt(slot)) && active(world.hierarchy.parentOf(slot)));
  expect(slots.filter((slot) => world.masks.is(slot, DYING))).toEqual([]);
  expect([world.lifecycle.lock, world.chain.depth]).toEqual([undefined, 0]);
  for (const slot of slots) {
    expect(world.table.slotOf(world.entityAt(slot))).toBe(slot);
    for (const child of world.hierarchy.childrenOf(slot)) expect(world.hierarchy.parentOf(child)).toBe(slot);
  }
  for (const store of world.stores.all) {
    const having = slots.filter((slot) => store.has(slot));
    expect([store.count, store.leaving.size]).toEqual([having.length, 0]);
    expect(store.records.filter((record) => record && (record.death || !store.has(record.slot)))).toEqual([]);
    expect(world.query([store.type]).toArray()).toEqual(having.filter(active).map((slot) => world.entityAt(slot)));
    for (const slot of having) {
      const numbers = store.type.stored.filter(({ kind }) => kind === "number");
      const outside = numbers.filter((field) => {
        const value = store.read(slot, field) as number;
        return !(value >= field.min && value <= field.max);
      });
      expect(outside.map(({ label }) => label)).toEqual([]);
      if (store.type.place === undefined)
        expect(world.stores.requiredBy(store).every((other) => other.has(slot))).toBe(true);
    }
  }
}

test.each(Array.from({ length: runs(12) }, (_, seed) => seed))("seed %i gives only success or clear errors", (seed) => {
  const complaints: string[] = [];
  const { engine, messages } = start(FUZZER, {
    seed,
    maxEntities: 300,
    maxInstructions: 20_000_000,
    setup: (made) => expose(made as Runtime, complaints),
  });
  for (let tick = 0; tick < 20; tick++) {
    engine.step();
    expectSound(engine.world);
  }
  expect([...new Set([...complaints, ...messages()].filter((message) => UNCLEAR.test(message)))]).toEqual([]);
  expect(complaints.length).toBeGreaterThan(50);

  let save: string;
  try {
    save = engine.save();
  } catch (error) {
    expect(String(error)).toMatch(/is not data|break the cycle/);
    return;
  }
  engine.halt();
  engine.load(save);
  expectSound(engine.world);
  expect(engine.save()).toBe(save);
});
