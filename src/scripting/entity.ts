import { blueprintsOf, cloneEntity } from "../blueprints/index.js";
import { Collision } from "../components/collision.js";
import { type Entity, NO_SLOT } from "../core/entities/entity-table.js";
import { EntityRecord } from "../core/entities/record.js";
import type { Spawning } from "../core/entities/roster.js";
import { didYouMean, EcsError } from "../core/errors.js";
import { checkNumber } from "../core/schema/check.js";
import { DISABLED } from "../core/storage/masks.js";
import type { Store } from "../core/storage/store.js";
import type { EntityRef } from "../core/values/data.js";
import type { Args } from "../lua/args.js";
import { Handle } from "../lua/handle.js";
import { isNumber, isTruthy, NIL, numberOf, text, textOf, type Value } from "../lua/values.js";
import { referentsOf } from "../snapshot/index.js";
import { readBlueprint, withBlueprintPlace } from "./blueprints/blueprint-tables.js";
import type { Bridge } from "./bridge.js";
import { isMisspelt, optionsAt } from "./compat.js";
import { componentValue, readValues } from "./components/component.js";
import { getLink, link, linkedEntities, unlink } from "./link.js";
import { cancelTimer, setTimer } from "./named-timers.js";
import type { Kind } from "./objects/kind.js";
import { colonError, type Members, memberName } from "./objects/members.js";
import { expectBoolean, readOptions, tableArgument, wrongType } from "./objects/options.js";
import { signalValue } from "./signal.js";
import { startAfter, startEvery, startTask } from "./time.js";
import { fromLua, listValue, toLua } from "./values/convert.js";

const SPAWN_COST = 20;
/** Physics pays for a body in the next tick, where no budget could stop a loop that spawns them. */
const BODY_COST = 500;
const PARENT_OPTIONS = ["index", "keepWorld"] as const;

export class EntityHandle extends Handle {
  constructor(
    private readonly members: Members<EntityRecord>,
    readonly record: EntityRecord,
  ) {
    super(ENTITY);
  }

  get typeName(): string {
    return "entity";
  }

  index(key: Value): Value {
    const { bridge } = this.members;
    const { record } = this;
    const name = memberName(key);
    const store = record.death ? undefined : bridge.world.stores.find(name);
    if (store) return store.has(record.slot) ? componentValue(bridge, store, record.slot) : NIL;
    const member = this.members.tryRead(record, name);
    if (member !== undefined) return member;
    return bridge.world.stores.isOffered(name) ? NIL : this.refuseUnknown(name);
  }

  override assign(key: Value, value: Value): void {
    const name = memberName(key);
    liveRecord(this, `wrote '${name}'`);
    const { stores } = this.members.bridge.world;
    if (stores.find(name) || stores.isOffered(name)) {
      const mend = !isTruthy(value) ? `e:remove("${name}")` : `e:set("${name}", { ... })`;
      throw new EcsError(`a component cannot be assigned; write ${mend}`);
    }
    if (this.members.byName.has(name)) this.members.write(this.record, key, value);
    else this.refuseUnknown(name, "; an entity keeps its data in components (see registerComponent)");
  }

  override describe(): string {
    const { record } = this;
    const note = record.death ? "destroyed" : this.members.bridge.world.roster.originAt(record.slot)?.blueprint;
    return note === undefined ? record.describe() : `${record.describe()} (${note})`;
  }

  override entries(): [Value, Value][] {
    const { bridge } = this.members;
    const { slot } = liveRecord(this, "called 'pairs'");
    return bridge.world.stores.of(slot).map((store) => [text(store.name), componentValue(bridge, store, slot)]);
  }

  private refuseUnknown(name: string, otherwise = ""): never {
    const { stores } = this.members.bridge.world;
    const holder = stores.of(this.record.slot).find((store) => store.type.memberNames().includes(name));
    const known = [...stores.names(), ...this.members.byName.keys()];
    const misplaced = holder && `; did you mean e.${holder.name}${holder.type.methods.has(name) ? ":" : "."}${name}?`;
    const hint = misplaced ?? (didYouMean(name, known) || otherwise);
    throw new EcsError(`${this.record.describe()} has no member '${name}', and there is no such component${hint}`);
  }
}

export function entityValue(bridge: Bridge, slot: number): EntityHandle {
  return recordValue(bridge, bridge.world.roster.record(slot));
}

function recordValue(bridge: Bridge, record: EntityRecord): EntityHandle {
  record.binding ??= new EntityHandle(bridge.membersOf(ENTITY), record);
  return record.binding as EntityHandle;
}

/** A handle for an entity that was gone before Lua ever saw it, as in a loaded table. */
export function deadEntityValue(bridge: Bridge, reference: EntityRef): Value {
  const known = referentsOf(bridge.world).deadRecordOf(reference);
  if (known) return recordValue(bridge, known);
  const record = new EntityRecord(bridge.world.chain, reference.entity, NO_SLOT);
  record.die({ cause: "before it was read from a table", tick: bridge.world.tick });
  return recordValue(bridge, record);
}

/** `use` is what is being done with it, for the error if it is destroyed. */
export function liveRecord({ record }: EntityHandle, use: string): EntityRecord {
  if (record.death) throw new EcsError(record.obituary(use));
  return record;
}

/** The slot of a live entity, or `NO_SLOT` for nil. */
export function optionalEntity(label: string, use: string, value: Value): number {
  if (value === NIL) return NO_SLOT;
  if (!(value instanceof EntityHandle)) throw wrongType(label, "an entity or nil", value);
  return liveRecord(value, use).slot;
}

export function storeArgument(bridge: Bridge, args: Args, index: number): Store {
  const name = args.nameOf(index, "component");
  bridge.ownership.provide?.(name);
  return bridge.world.stores.get(name);
}

function put(bridge: Bridge, self: EntityRecord, args: Args, mayUpdate: boolean): Value {
  const store = storeArgument(bridge, args, 1);
  const values = readValues(bridge, store, args.at(2));
  // The handle is taken before any handler runs, since one may remove the component again.
  let component: Value = NIL;
  const keep = (): void => {
    component = componentValue(bridge, store, self.slot);
  };
  if (mayUpdate && store.has(self.slot)) {
    store.validate?.(values, self.slot);
    keep();
    store.update(self.slot, values);
  } else bridge.world.lifecycle.addOwn(self.slot, store, values, keep);
  return component;
}

function setParent(bridge: Bridge, { slot }: EntityRecord, args: Args): undefined {
  const { hierarchy, reparentInPlace } = bridge.world;
  if (args.count < 2) throw colonError("e", "setParent", args);
  const parent = optionalEntity("a parent", "called 'setParent'", args.at(1));
  // A table of misspelt options stays an error here, as the second release promised.
  const options = isMisspelt(args.at(2), PARENT_OPTIONS)
    ? args.at(2)
    : optionsAt(bridge, args, 2, "the second argument of setParent", PARENT_OPTIONS);
  const { index, keepWorld = false } = options === NIL ? {} : readOptions("setParent", options, PARENT_OPTIONS);
  const number = index === undefined ? undefined : checkNumber("'index' of setParent", fromLua(bridge, index));
  const place = number === undefined ? undefined : hierarchy.checkIndex(slot, parent, number, 1);
  if (expectBoolean("'keepWorld' of setParent", keepWorld) && reparentInPlace) reparentInPlace(slot, parent, place);
  else hierarchy.setParent(slot, parent, place);
}

/** The handle of an entity that `make` spawns. It is a dead one if a handler destroyed the entity at once. */
export function spawnedValue(bridge: Bridge, make: () => Entity): Value {
  const { roster, table } = bridge.world;
  bridge.vm.charge(SPAWN_COST);
  const collisions = bridge.world.stores.get(Collision);
  const bodies = collisions.count;
  const outer = roster.spawning;
  const spawning: Spawning = { entity: table.nextId, outer, record: undefined };
  roster.spawning = spawning;
  try {
    const entity = withBlueprintPlace(bridge, make);
    if (collisions.count > bodies) bridge.vm.charge((collisions.count - bodies) * BODY_COST);
    return recordValue(bridge, spawning.record ?? roster.record(table.slotOf(entity)));
  } finally {
    roster.spawning = outer;
  }
}

export const ENTITY: Kind<EntityRecord> = {
  name: "entity",
  variable: "e",
  unwrap: (value) => (value instanceof EntityHandle ? value.record : undefined),
  checkAlive(self, verb, member) {
    if (self.death) throw new EcsError(self.obituary(`${verb} '${member}'`));
  },
  properties: {
    id: { get: (self, bridge) => toLua(bridge, self.id) },
    blueprint: { get: (self, bridge) => toLua(bridge, blueprintsOf(bridge.world).nameOf(self.entity)) },
    enabled: {
      get: (self, { world }) => !world.masks.is(self.slot, DISABLED),
      set(self, value, { vm, world }) {
        vm.charge(40);
        world.hierarchy.setEnabled(self.slot, expectBoolean("entity.enabled", value));
      },
    },
    parent: {
      get: (self, bridge) => (self.parent ? entityValue(bridge, self.parent.slot) : NIL),
      set: (self, value, { world }) =>
        world.hierarchy.setParent(self.slot, optionalEntity("a parent", "set a parent", value)),
    },
    sig_destroyed: { get: (self, bridge) => signalValue(bridge, self.destroyed, self) },
    sig_timer: { get: (self, bridge) => signalValue(bridge, self.timer, self) },
  },
  methods: {
    isValid: (self) => self.death === undefined,
    add: (self, args, bridge) => put(bridge, self, args, false),
    set: (self, args, bridge) => put(bridge, self, args, true),
    remove: (self, args, bridge) => bridge.world.lifecycle.remove(self.slot, storeArgument(bridge, args, 1)),
    has(self, args, bridge) {
      let all = storeArgument(bridge, args, 1).has(self.slot);
      for (let i = 2; i < args.count; i++) all = storeArgument(bridge, args, i).has(self.slot) && all;
      return all;
    },
    components: (self, _, bridge) =>
      listValue(
        bridge,
        bridge.world.stores.of(self.slot).map((store) => text(store.name)),
      ),
    destroy: (self, _, { world }) => void world.lifecycle.destroy(self.slot),
    destroyLater: (self, _, { world }) => void world.lifecycle.destroyLater(self.slot),
    clone(self, args, bridge) {
      const overrides = args.isNil(1) ? undefined : readBlueprint(bridge, tableArgument(args, 1));
      return spawnedValue(bridge, () => cloneEntity(bridge.world, self.entity, { overrides }));
    },
    setParent: (self, args, bridge) => setParent(bridge, self, args),
    link: (self, args, bridge) => link(bridge, self, args),
    getLink: (self, args, bridge) => getLink(bridge, self, args),
    unlink: (self, args, bridge) => unlink(bridge, self, args),
    targets: (self, args, bridge) => linkedEntities(bridge, self, args, "target"),
    sources: (self, args, bridge) => linkedEntities(bridge, self, args, "source"),
    children: (self, _, bridge) =>
      listValue(
        bridge,
        Array.from(self.children ?? [], (child) => entityValue(bridge, child.slot)),
      ),
    startTask: (self, args, bridge) => startTask(bridge, args, self),
    after: (self, args, bridge) => startAfter(bridge, args, self),
    every: (self, args, bridge) => startEvery(bridge, args, self),
    setTimer: (self, args, bridge) => setTimer(bridge, args, self),
    cancelTimer: (self, args, bridge) => cancelTimer(bridge, args, self),
  },
};

/** The slot of the entity that `getEntity` gives, `NO_SLOT` for none, or `undefined` for a value that is no id. */
export function slotWithId({ world: { roster } }: Bridge, id: Value): number | undefined {
  if (id === NIL) return NO_SLOT;
  if (typeof id === "string") return roster.slotNamed(textOf(id));
  if (id instanceof EntityHandle) return id.record.death ? NO_SLOT : id.record.slot;
  return isNumber(id) ? roster.slotNumbered(numberOf(id)) : undefined;
}

export function getEntity(bridge: Bridge, args: Args): Value {
  const slot = slotWithId(bridge, args.at(0)) ?? args.fail(0, "an id (string or integer)");
  return slot === NO_SLOT ? NIL : entityValue(bridge, slot);
}
