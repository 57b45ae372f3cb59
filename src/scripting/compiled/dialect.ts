// What the compiler knows of the engine: entities, components and vectors, query loops, and the plainest of the API.

import type { Dialect, Intrinsic, Intrinsics, Stepper } from "../../lua/compiler/dialect.js";
import type { Atom } from "../../lua/compiler/emit/expressions.js";
import { float, type Kind, type Operand, value } from "../../lua/compiler/emit/operand.js";
import type { Translation } from "../../lua/compiler/translation.js";
import { OTHER } from "../../lua/compiler/types.js";
import { Native } from "../../lua/functions.js";
import type { Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { MemberTable } from "../components/component-members.js";
import { ENTITY } from "../entity.js";
import { INPUT } from "../input.js";
import type { Kind as ApiKind } from "../objects/kind.js";
import { QUERY } from "../query.js";
import { QueryRows } from "../query-loop.js";
import { VEC3 } from "../vec3.js";
import { WORLD } from "../world.js";
import { bridgeOf, methodOf } from "./bridge-of.js";
import { componentAt, ENTITY_METHODS, entityAt, slotOfHandle } from "./entities.js";
import { componentMethods } from "./methods.js";
import { QUERY_METHODS } from "./searches.js";
import { newVector, openVector, VECTOR_METHODS } from "./vectors.js";

/** The kinds whose methods can be looked up with no check. */
const LASTING: readonly unknown[] = [WORLD, INPUT, QUERY];
const WORLD_FLOATS: readonly (Value | undefined)[] = ["time", "dt", "maxSpeed", "timeScale"];
/** Reading these runs no script, and cannot fail. */
const WORLD_VALUES: readonly (Value | undefined)[] = ["tick", "gravity", "paused"];

/** A handle of one of those. `of` is its kind. */
const API_OBJECT: Kind = {
  make: (_: unknown, handle: Value) => handle,

  index(code, { of, parts: [handle] }, key) {
    const { world } = bridgeOf(code);
    if (of === WORLD && WORLD_FLOATS.includes(key.known)) {
      return float(code.temp(`+${code.constant(world)}.${WORLD_FLOATS[WORLD_FLOATS.indexOf(key.known)]}`));
    }
    if (of === WORLD && key.known === "data") code.guard(`${code.constant(world)}.storedData.bridge !== undefined`);
    else if (of !== WORLD || !WORLD_VALUES.includes(key.known))
      return methodOf(code, of as ApiKind<unknown>, key.known);
    const { properties = {} } = WORLD;
    const { get } = properties[key.known as string];
    return value(code.temp(code.call(get, `${handle}.target`, code.constant(bridgeOf(code)))));
  },
};

class EngineDialect implements Dialect {
  readonly host: Dialect["host"];
  private readonly intrinsics = new Map<unknown, Intrinsic>();
  private complete = false;

  constructor(readonly bridge: Bridge) {
    this.host = bridge.world;
    this.intrinsics.set((bridge.vm.globals.get("vec3") as Native).family, newVector);
  }

  intrinsic(family: object): Intrinsic | undefined {
    if (!this.complete) {
      this.addMethods(VEC3, VECTOR_METHODS);
      this.addMethods(ENTITY, ENTITY_METHODS);
      this.addMethods(QUERY, QUERY_METHODS);
      this.complete = true;
    }
    return this.intrinsics.get(family) ?? this.componentMethod(family);
  }

  stepper(family: object): Stepper | undefined {
    if (!(family instanceof QueryRows)) return undefined;
    return (code, iterator, endIf) => {
      const slot = code.temp(`${iterator}.step()`);
      endIf(`${slot} < 0`);
      return [entityAt(code, slot), ...family.stores.map((store) => componentAt(code, store, slot))];
    };
  }

  knows(family: unknown): family is object {
    return family === ENTITY || family === VEC3 || family instanceof MemberTable || LASTING.includes(family);
  }

  open(code: Translation, handle: Atom, family: object): Operand {
    if (family === VEC3) return openVector(code, handle);
    if (family === ENTITY) return entityAt(code, slotOfHandle(code, handle));
    if (family instanceof MemberTable) return componentAt(code, family.store, slotOfHandle(code, handle));
    return { kind: API_OBJECT, types: OTHER, parts: [handle], of: family };
  }

  private addMethods<Self>(kind: ApiKind<Self>, methods: Intrinsics): void {
    const { byName } = this.bridge.membersOf(kind);
    for (const [name, intrinsic] of Object.entries(methods)) this.intrinsics.set(byName.get(name)?.method, intrinsic);
  }

  private componentMethod(family: object): Intrinsic | undefined {
    const { world, components } = this.bridge;
    for (const store of family instanceof Native
      ? world.stores.names().flatMap((name) => world.stores.find(name) ?? [])
      : []) {
      const [members, { name }] = [components.of(store), family as Native];
      if (members.get(name)?.method === family) return new Map(componentMethods(members)).get(name);
    }
    return undefined;
  }
}

/** Call it once the engine's globals are set, and before any script runs. */
export function teachCompiler(bridge: Bridge): void {
  const { compiler } = bridge.vm;
  if (compiler) compiler.dialect = new EngineDialect(bridge);
}
