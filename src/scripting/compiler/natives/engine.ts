// The parts of the engine's API that change nothing, and an entity's destroying of itself.
import { OpCodesI as Op } from "#fengari";
import { DYING } from "../../../core/storage/masks.js";
import type { World } from "../../../core/world.js";
import { INPUT, keyName } from "../../input.js";
import type { Kind } from "../../objects/kind.js";
import { ApiObject } from "../../objects/members.js";
import { QUERY, QUERY_COST, ScriptQuery } from "../../query.js";
import { LuaValue } from "../../values/lua-value.js";
import { WORLD } from "../../world.js";
import { checkNotDestroyed, entityOrNil, FATE, findStore, hasComponent } from "../access/entities.js";
import { membersOf } from "../access/queries.js";
import { CAUSES, callCause, memberCause } from "../causes.js";
import { and, FALSE, identical, literal, not, OWN_SLOT, pick, TRUE } from "../emit/expressions.js";
import { split } from "../emit/join.js";
import * as make from "../emit/operand.js";
import { NIL, type Operand, type Single } from "../emit/operand.js";
import type { Translation } from "../translation.js";
import type { Native, Natives } from "./native.js";

function constantName(code: Translation, value: Operand): string {
  return (value.kind === "string" ? code.constantText(value) : undefined) ?? code.leave(CAUSES.varyingName);
}

function targetOf<Self>(code: Translation, kind: Kind<Self>, self: Operand = NIL): Self {
  const object = self.kind === "union" ? undefined : self.of;
  return object instanceof ApiObject && object.members.kind === kind ? object.target : code.leave(CAUSES.wrongType);
}

function slotOf(code: Translation, self: Operand | undefined): string {
  checkNotDestroyed(code);
  return code.expect(self, "entity", CAUSES.error).parts[0];
}

export function readWorld(code: Translation, object: ApiObject<unknown>, name: string): Operand | undefined {
  if (object.members.kind !== WORLD) return undefined;
  const { dt, storedData } = code.world;
  const world = code.constant(code.world);
  switch (name) {
    case "dt":
      return make.float(literal(dt));
    case "time":
      return make.float(code.input(`+${world}.time`));
    case "maxSpeed":
      return make.float(code.input(`+${world}.maxSpeed`));
    case "tick":
      code.leaveIf(code.input(`(${world}.tick | 0) !== ${world}.tick`), memberCause("world.tick"));
      return make.integer(code.input(`${world}.tick | 0`));
    case "gravity":
      return make.vector(
        ["x", "y", "z"].map((axis) => code.input(`+${world}.gravity.${axis}`)),
        FALSE,
      );
    case "data":
      code.assume(`${world}.storedData === ${code.constant(storedData)}`);
      return storedData instanceof LuaValue ? make.known(storedData.value.value) : undefined;
    default:
      return undefined;
  }
}

/** Whether destroying it runs no script. */
function diesUnheard({ roster, stores, queries, masks, sig_destroyed }: World, slot: number): boolean {
  const record = roster.recordAt(slot);
  if (sig_destroyed.active || queries.observed.length > 0 || masks.is(slot, DYING)) return false;
  if (record?.signals || record?.children?.size) return false;
  const held = stores.of(slot);
  for (let i = 0; i < held.length; i++) {
    const component = held[i].recordAt(slot);
    if (held[i].signals?.sig_removed.active || component?.signals || component?.tap) return false;
  }
  return true;
}

function ending(later: boolean): Native {
  return (code, [self]) => {
    code.leaveIf(not(identical(slotOf(code, self), OWN_SLOT)), CAUSES.destroyOther);
    code.leaveIf(`${code.constant(code.world.lifecycle)}.lock !== undefined`, CAUSES.error);
    if (!later) code.leaveIf(not(code.call(diesUnheard, code.constant(code.world), OWN_SLOT)), CAUSES.heardDestroy);
    code.state.set(FATE, make.wholeLiteral(code.endings.push({ later, cause: `at ${code.place}` })));
    return [];
  };
}

const isValid: Native = (code, [self = NIL]) => {
  checkNotDestroyed(code);
  return [make.boolean(code.temp(not(make.isKind(self, "dead"))))];
};

/** The `isValid` of a destroyed entity or component, for the call that follows at once. */
export function deadIsValid(code: Translation): Single {
  code.methods.set(isValid, isValid);
  return make.known(isValid);
}

export const ENTITY_METHODS: Natives = {
  destroy: ending(false),
  destroyLater: ending(true),
  has(code, [self, ...names]) {
    const slot = slotOf(code, self);
    if (names.length === 0) code.leave(CAUSES.error);
    const stores = names.map((name) => findStore(code, constantName(code, name)) ?? code.leave(CAUSES.error));
    return [make.boolean(code.temp(and(...stores.map((store) => hasComponent(code, slot, store)))))];
  },
  isValid(code, [self]) {
    slotOf(code, self);
    return [make.boolean(TRUE)];
  },
};

export const WORLD_METHODS: Natives = {
  count(code, [self]) {
    targetOf(code, WORLD, self);
    checkNotDestroyed(code);
    return [make.integer(code.input(`${code.constant(code.world)}.count | 0`))];
  },
};

function canonicalKey(key: string): string | undefined {
  try {
    return keyName(key);
  } catch {
    return undefined;
  }
}

export const INPUT_METHODS: Natives = {
  isDown(code, [self, key]) {
    const down = code.constant(targetOf(code, INPUT, self).down);
    const given = code.expect(key, "string", CAUSES.wrongType);
    const fixed = code.constantText(given);
    if (fixed !== undefined) {
      return [
        make.boolean(code.input(`${down}.has(${code.constant(canonicalKey(fixed) ?? code.leave(CAUSES.error))})`)),
      ];
    }
    const name = code.temp(code.call(canonicalKey, given.parts[0]));
    code.leaveIf(`${name} === undefined`, CAUSES.error);
    return [make.boolean(code.temp(`${down}.has(${name})`))];
  },
};

function queryOf(code: Translation, self: Operand = NIL): ScriptQuery {
  return self.kind === "query" ? (self.of as ScriptQuery) : targetOf(code, QUERY, self);
}

export const QUERY_METHODS: Natives = {
  count: (code, [self]) => [make.integer(code.input(`${membersOf(code, queryOf(code, self))}.count | 0`))],
  first(code, [self]) {
    const list = membersOf(code, queryOf(code, self));
    return [entityOrNil(code, pick(`${list}.count > 0`, `${list}.slots[0]`, "-1"))];
  },
  each(code, args, { proto, pc }) {
    // The iterator keeps its place in the loop's control value, so it must go straight into a loop.
    const [call, jump] = [proto.code[pc], proto.code[pc + 1]];
    const loop = jump.opcode === Op.OP_JMP ? proto.code[pc + 2 + jump.sBx] : undefined;
    const startsLoop = loop?.opcode === Op.OP_TFORCALL && loop.A === call.A;
    if (args.length !== 1 || !startsLoop) code.leave(callCause("each outside a for loop"));
    return [{ kind: "members", parts: [], of: queryOf(code, args[0]) }, NIL, make.wholeLiteral(0)];
  },
};

function slotWithId(world: World, id: string | number): number {
  const slot = world.table.slotOf(typeof id === "string" ? world.find(id) : id);
  return slot >= 0 && world.roster.idAt(slot) === id ? slot : -1;
}

export const GLOBALS: Natives = {
  getEntity(code, [given = NIL]) {
    checkNotDestroyed(code);
    const find = (id: Single): Operand => {
      if (id.kind === "nil" || id.kind === "entity") return id;
      if (id.kind !== "string" && id.kind !== "number") code.leave(CAUSES.wrongType);
      const slot = code.call(slotWithId, code.constant(code.world), id.parts[0]);
      return entityOrNil(code, code.constantText(id) === undefined ? slot : code.input(slot));
    };
    return [split(code, given, find)];
  },
  query(code, args) {
    const names = args.map((name) => (name.kind === "string" ? constantName(code, name) : code.leave(CAUSES.newQuery)));
    if (names.length === 0 || !names.every((name) => findStore(code, name))) code.leave(CAUSES.error);
    code.charge(QUERY_COST);
    const made = code.draft.at(
      `query ${JSON.stringify(names)}`,
      () => new ScriptQuery(code.bridge, { names, filter: {} }),
    );
    return [{ kind: "query", parts: [], of: made }];
  },
};
