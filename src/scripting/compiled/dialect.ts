// What the compiler knows of the engine: entities, components and vectors, query loops, and the plainest of the API.

import type { Dialect, Intrinsic, Intrinsics, Stepper } from "../../lua/compiler/dialect.js";
import type { Kind, Operand } from "../../lua/compiler/emit/operand.js";
import type { Translation } from "../../lua/compiler/translation.js";
import { OTHER } from "../../lua/compiler/types.js";
import { Native } from "../../lua/functions.js";
import type { Value } from "../../lua/values.js";
import type { Input } from "../../play/input.js";
import type { Bridge } from "../bridge.js";
import { MemberTable } from "../components/component-members.js";
import { ENTITY } from "../entity.js";
import { INPUT } from "../input.js";
import type { Kind as ApiKind } from "../objects/kind.js";
import { QUERY } from "../query.js";
import { QueryRows } from "../query-loop.js";
import { VEC3 } from "../vec3.js";
import { WORLD } from "../world.js";
import { methodOf } from "./bridge-of.js";
import { componentAt, ENTITY_METHODS, entityAt, getEntity, slotOfHandle } from "./entities.js";
import { componentMethods } from "./methods.js";
import { newQuery, QUERY_METHODS, stepperOf } from "./queries.js";
import { SEARCH_METHODS } from "./searches.js";
import { constantVector, newVector, openVector, VECTOR_METHODS } from "./vectors.js";
import { inputMethods, readWorld, WORLD_METHODS } from "./world.js";

/** The kinds whose methods can be looked up with no check. */
const LASTING: readonly unknown[] = [WORLD, INPUT, QUERY];

/** A handle of one of those. `of` is its kind. */
const API_OBJECT: Kind = {
  make: (_: unknown, handle: Value) => handle,
  index: (code, { of }, { known }) =>
    (of === WORLD ? readWorld(code, known) : undefined) ?? methodOf(code, of as ApiKind<unknown>, known),
};

class EngineDialect implements Dialect {
  readonly host: Dialect["host"];
  private readonly intrinsics = new Map<unknown, Intrinsic>();
  private complete = false;

  constructor(
    readonly bridge: Bridge,
    private readonly input: Input,
  ) {
    this.host = bridge.world;
    for (const [name, intrinsic] of Object.entries({ vec3: newVector, getEntity, query: newQuery })) {
      this.intrinsics.set((bridge.vm.globals.get(name) as Native).family, intrinsic);
    }
  }

  intrinsic(family: object): Intrinsic | undefined {
    if (!this.complete) {
      this.addMethods(VEC3, VECTOR_METHODS);
      this.addMethods(ENTITY, ENTITY_METHODS);
      this.addMethods(QUERY, { ...QUERY_METHODS, ...SEARCH_METHODS });
      this.addMethods(WORLD, WORLD_METHODS);
      this.addMethods(INPUT, inputMethods(this.input));
      this.complete = true;
    }
    return this.intrinsics.get(family) ?? this.componentMethod(family);
  }

  stepper(family: object): Stepper | undefined {
    return family instanceof QueryRows ? stepperOf(family) : undefined;
  }

  knows(family: unknown): family is object {
    return family === ENTITY || family === VEC3 || family instanceof MemberTable || LASTING.includes(family);
  }

  open(code: Translation, handle: Operand, family: object): Operand {
    if (family === VEC3) return openVector(code, handle.parts[0]);
    if (family === ENTITY) return entityAt(code, slotOfHandle(code, handle));
    if (family instanceof MemberTable) return componentAt(code, family.store, slotOfHandle(code, handle));
    return { kind: API_OBJECT, types: OTHER, parts: handle.parts, of: family };
  }

  unbox(code: Translation, constant: Operand): Operand | undefined {
    return constantVector(code, constant);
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
export function teachCompiler(bridge: Bridge, input: Input): void {
  const { compiler } = bridge.vm;
  if (compiler) compiler.dialect = new EngineDialect(bridge, input);
}
