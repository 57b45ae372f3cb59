import { blueprintsOf } from "../blueprints/index.js";
import type { Relation } from "../core/relations/relation.js";
import { checkNumber, checkVec3 } from "../core/schema/check.js";
import type { Signal } from "../core/signals/signal.js";
import type { Store } from "../core/storage/store.js";
import { float, text, type Value } from "../lua/values.js";
import { displayOf } from "../play/display.js";
import type { Bridge } from "./bridge.js";
import { storeArgument } from "./entity.js";
import { RELATION, relationArgument } from "./link.js";
import { cancelTimer, setTimer } from "./named-timers.js";
import type { Kind } from "./objects/kind.js";
import { apiObject } from "./objects/members.js";
import { expectBoolean, expectTable } from "./objects/options.js";
import { signalValue } from "./signal.js";
import { report, type Tunable } from "./tuning.js";
import { fromLua, numberValue, toLua } from "./values/convert.js";
import { LuaValue } from "./values/lua-value.js";
import { vec3Value } from "./vec3.js";

/** Saving and loading are the engine's job, since physics and warnings take part. */
export interface Loader {
  readonly loaded: boolean;
  readonly sig_loaded: Signal<[]>;
  save(): string;
  load(text: string): void;
}

export class WorldObject {
  readonly componentTypes = new Map<Store, Value>();
  readonly relations = new Map<Relation, Value>();

  constructor(
    readonly loader: Loader,
    readonly tuning: Tunable,
  ) {}
}

/** From its first read on, `world.data` is this Lua table. */
export function dataTable(bridge: Bridge): Value {
  const { world } = bridge;
  const { storedData } = world;
  if (storedData instanceof LuaValue) return storedData.value;
  const table = toLua(bridge, storedData);
  world.storedData = new LuaValue(bridge, table);
  bridge.ownership.onAdopted?.(table, () => Object.assign(world, { storedData }));
  return table;
}

/** Work that grows with the world counts against the instruction budget. */
function chargeForWorld({ vm, world }: Bridge, bytes: number): void {
  vm.charge(1000 + world.count * 20 + bytes);
}

export const WORLD: Kind<WorldObject> = {
  name: "world",
  variable: "world",
  properties: {
    time: { get: (_, { world }) => float(world.time) },
    tick: { get: (_, bridge) => numberValue(bridge, bridge.world.tick) },
    dt: { get: (_, { world }) => float(world.dt) },
    gravity: {
      get: (_, bridge) => vec3Value(bridge, bridge.world.gravity, "world.gravity"),
      set(_, value, bridge) {
        bridge.world.gravity = checkVec3("world.gravity", fromLua(bridge, value));
      },
    },
    maxSpeed: {
      get: (_, { world }) => float(world.maxSpeed),
      set(_, value, bridge) {
        bridge.world.maxSpeed = checkNumber("world.maxSpeed", fromLua(bridge, value));
      },
    },
    paused: {
      get: (_, { world }) => world.paused,
      set(_, value, { world }) {
        world.paused = expectBoolean("world.paused", value);
      },
    },
    timeScale: {
      get: (_, { world }) => float(world.timeScale),
      set(_, value, bridge) {
        bridge.world.timeScale = checkNumber("world.timeScale", fromLua(bridge, value));
      },
    },
    background: {
      get: (_, bridge) => toLua(bridge, displayOf(bridge.world).background),
      set(_, value, bridge) {
        displayOf(bridge.world).background = (fromLua(bridge, value) ?? undefined) as string | undefined;
      },
    },
    data: {
      get: (_, bridge) => dataTable(bridge),
      set(_, value, bridge) {
        expectTable("world.data", value);
        bridge.world.storedData = new LuaValue(bridge, value);
      },
    },
    loaded: { get: (self) => self.loader.loaded },
    sig_spawned: { get: (_, bridge) => signalValue(bridge, bridge.world.sig_spawned) },
    sig_destroyed: { get: (_, bridge) => signalValue(bridge, bridge.world.sig_destroyed) },
    sig_tick: { get: (_, bridge) => signalValue(bridge, bridge.world.sig_tick) },
    sig_timer: { get: (_, bridge) => signalValue(bridge, bridge.world.sig_timer) },
    sig_ending: { get: (_, bridge) => signalValue(bridge, bridge.world.sig_ending) },
    sig_reloaded: { get: (_, bridge) => signalValue(bridge, blueprintsOf(bridge.world).sig_reloaded) },
    sig_loaded: { get: (self, bridge) => signalValue(bridge, self.loader.sig_loaded) },
  },
  methods: {
    count: (_, __, { world }) => world.count,
    clear: (_, __, { world }) => void world.clear(),
    component({ componentTypes }, args, bridge) {
      const store = storeArgument(bridge, args, 1);
      if (!componentTypes.has(store)) componentTypes.set(store, apiObject(bridge, COMPONENT_TYPE, store));
      return componentTypes.get(store);
    },
    relation({ relations }, args, bridge) {
      const relation = relationArgument(bridge, args, 1);
      if (!relations.has(relation)) relations.set(relation, apiObject(bridge, RELATION, relation));
      return relations.get(relation);
    },
    setTimer: (_, args, bridge) => setTimer(bridge, args),
    cancelTimer: (_, args, bridge) => cancelTimer(bridge, args),
    report: (self, args, bridge) => report(bridge, self.tuning, args),
    save(self, _, bridge) {
      const save = self.loader.save();
      chargeForWorld(bridge, save.length >> 2);
      return text(save);
    },
    load(self, args, bridge) {
      const save = args.text(1);
      chargeForWorld(bridge, save.length >> 2);
      return void self.loader.load(save);
    },
  },
};

export const COMPONENT_TYPE: Kind<Store> = {
  name: "component type",
  variable: "type",
  describe: (store) => `component type ${store.name}`,
  properties: {
    sig_added: { get: (store, bridge) => signalValue(bridge, store.typeSignals().sig_added) },
    sig_changed: { get: (store, bridge) => signalValue(bridge, store.typeSignals().sig_changed) },
    sig_removed: { get: (store, bridge) => signalValue(bridge, store.typeSignals().sig_removed) },
  },
};
