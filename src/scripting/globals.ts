// Every global that the engine adds to Lua.

import { EcsError, messageOf } from "../core/errors.js";
import type { Args, Results } from "../lua/args.js";
import { tableSet } from "../lua/tables.js";
import { binaryToBytes } from "../lua/text/bytes.js";
import { text, type Value } from "../lua/values.js";
import type { Physics } from "../physics/index.js";
import type { Display } from "../play/display.js";
import type { Input } from "../play/input.js";
import { GLOBALS, LIBRARIES } from "./api/api.js";
import { bindFunction } from "./api/bind.js";
import { getEntityBluePrint, registerEntityBluePrint, spawnEntity } from "./blueprints/blueprints.js";
import type { Bridge } from "./bridge.js";
import { classRegistrar } from "./classes.js";
import { FIELD, FIELD_MAKERS } from "./components/fields.js";
import type { ScriptComponents } from "./components/register-component.js";
import { CAMERA, HUD, playSound } from "./display.js";
import { getEntity } from "./entity.js";
import { INPUT } from "./input.js";
import { apiObject } from "./objects/members.js";
import { makeQuery } from "./query.js";
import { scriptRelationsOf } from "./register-relation.js";
import { checkSlotName, type SaveSlots } from "./save-slots.js";
import { searchFunctions } from "./searches.js";
import { newSignal, signalValue } from "./signal.js";
import type { ScriptSystems } from "./systems/systems.js";
import { startAfter, startEvery, startTask, wait } from "./time.js";
import { param, type Tunable } from "./tuning.js";
import { startTween } from "./tween.js";
import { inspect } from "./values/inspect.js";
import { readVec3, vec3Value } from "./vec3.js";
import { type Loader, WORLD, WorldObject } from "./world.js";

/** What the API needs from the engine around it. */
export interface Services extends Loader {
  readonly components: ScriptComponents;
  readonly systems: ScriptSystems;
  readonly physics: Physics;
  readonly input: Input;
  readonly display: Display;
  readonly saves: SaveSlots;
  readonly tuning: Tunable;
  quit(code: number): void;
}

function exitCode(args: Args): number {
  if (typeof args.at(0) === "boolean") return args.at(0) ? 0 : 1;
  const code = args.integer(0, 0);
  return code >= 0 && code <= 255 ? code : args.reject(0, `an exit code is from 0 to 255, got ${code}`);
}

function functions(bridge: Bridge, services: Services): Record<string, (args: Args) => Results> {
  const { vm, world } = bridge;
  return {
    spawnEntity: (args) => spawnEntity(bridge, args),
    getEntity: (args) => getEntity(bridge, args),
    registerEntityBluePrint: (args) => registerEntityBluePrint(bridge, args),
    getEntityBluePrint: (args) => getEntityBluePrint(bridge, args),
    registerComponent: (args) => services.components.register(args),
    registerClass: classRegistrar(bridge),
    registerRelation: (args) => scriptRelationsOf(bridge).register(args),
    registerSystem: (args) => services.systems.register(args),
    getSystem: (args) => services.systems.get(args),
    removeSystem: (args) => services.systems.remove(args),
    query: (args) => makeQuery(bridge, args),
    vec3: (args) => vec3Value(bridge, readVec3(bridge, args)),
    newSignal: (args) => newSignal(bridge, args),
    event: (args) => signalValue(bridge, world.events.get(args.text(0))),
    wait: (args) => wait(bridge, args),
    startTask: (args) => startTask(bridge, args),
    after: (args) => startAfter(bridge, args),
    every: (args) => startEvery(bridge, args),
    tween: (args) => startTween(bridge, args),
    playSound: (args) => playSound(bridge, services.display, args),
    pprint(args) {
      const shown = args.rest(0).map((value) => inspect(vm, value));
      const line = text(`${shown.join("\t")}\n`);
      vm.charge(300 + line.length);
      return void vm.options.write(binaryToBytes(line));
    },
    param: (args) => param(bridge, services.tuning, args),
    quit: (args) => void services.quit(exitCode(args)),
    ...searchFunctions(bridge, services.physics),
    saveGame(args) {
      const slot = checkSlotName(args.text(0));
      const save = services.save();
      vm.charge(100_000 + (save.length >> 2));
      bridge.ownership.forGood(() => services.saves.write(slot, save));
      return true;
    },
    loadGame(args) {
      const slot = checkSlotName(args.text(0));
      const save = services.saves.read(slot);
      if (save === undefined) return false;
      vm.charge(10_000 + (save.length >> 2));
      try {
        services.load(save);
      } catch (error) {
        throw error instanceof EcsError ? new EcsError(`cannot load slot "${slot}": ${messageOf(error)}`) : error;
      }
      return true;
    },
  };
}

export function engineGlobals(bridge: Bridge, services: Services): Map<string, Value> {
  const { vm } = bridge;
  const globals = new Map<string, Value>(
    Object.entries(functions(bridge, services)).map(([name, body]) => [
      name,
      bindFunction(vm, name, GLOBALS[name]?.[0], body),
    ]),
  );
  for (const name of ["registerEntityBluePrint", "getEntityBluePrint"]) {
    globals.set(name.replace("BluePrint", "Blueprint"), globals.get(name) as Value);
  }
  const field = vm.newTable();
  for (const [name, make] of Object.entries(FIELD_MAKERS)) {
    tableSet(
      field,
      name,
      bindFunction(vm, name, LIBRARIES.field.members[name]?.[0], (args) =>
        apiObject(bridge, FIELD, make(bridge, args)),
      ),
    );
  }
  return globals
    .set("field", field)
    .set("world", apiObject(bridge, WORLD, new WorldObject(services, services.tuning)))
    .set("input", apiObject(bridge, INPUT, services.input))
    .set("camera", apiObject(bridge, CAMERA, services.display))
    .set("hud", apiObject(bridge, HUD, services.display));
}
