// What `component.name` means for each name, worked out from the schema. There is no other binding code.

import type { ComponentType, FieldInfo, Method } from "../../core/schema/component.js";
import type { Store } from "../../core/storage/store.js";
import { EntityRef } from "../../core/values/data.js";
import type { Args, Results } from "../../lua/args.js";
import { inHost } from "../../lua/errors/host-failure.js";
import type { LuaFunction } from "../../lua/functions.js";
import { COMPONENT } from "../api/api.js";
import { Arity } from "../api/bind.js";
import type { Bridge } from "../bridge.js";
import { EntityHandle, liveRecord } from "../entity.js";
import { colonError } from "../objects/members.js";
import { toLua } from "../values/convert.js";
import { toHost } from "../values/to-host.js";
import { ComponentHandle } from "./component.js";

/** One shape for every sort of member, which keeps the hot lookup monomorphic. */
export interface ComponentMember {
  readonly sort: "number" | "field" | "computed" | "signal" | "method" | "entity";
  readonly field: FieldInfo | undefined;
  /** A method as `c:name()` gets it: the script's own function, if it is written in Lua. */
  readonly method: LuaFunction | undefined;
  /** A method as `c.name` gets it: one that first checks its `self`. */
  readonly guarded: LuaFunction | undefined;
}

/** One component type's members, kept up to date across reloads. */
export class MemberTable {
  private type: ComponentType | undefined = undefined;
  private byName = new Map<string, ComponentMember>();

  constructor(
    readonly bridge: Bridge,
    readonly store: Store,
  ) {}

  get(name: string): ComponentMember | undefined {
    if (this.type !== this.store.type) this.rebuild();
    return this.byName.get(name);
  }

  private rebuild(): void {
    const { bridge, store } = this;
    const { type } = store;
    this.type = type;
    this.byName = new Map();
    const add = (
      name: string,
      sort: ComponentMember["sort"],
      field?: FieldInfo,
      method?: LuaFunction,
      guarded = method,
    ): void => void this.byName.set(name, { sort, field, method, guarded });
    const addNative = (name: string, body: (self: ComponentHandle, args: Args) => Results): void => {
      const arity = new Arity(Object.hasOwn(COMPONENT.members, name) ? COMPONENT.members[name][0] : type.docs[name], 1);
      const method = bridge.vm.native(name, (args) => {
        const self = this.self(name, args);
        arity.check(args);
        return body(self, args);
      });
      add(name, "method", undefined, method);
    };

    for (const field of type.fields) add(field.name, field.kind === "number" ? "number" : "field", field);
    for (const name of type.computed.keys()) add(name, "computed");
    for (const name of type.signals.keys()) add(name, "signal");
    add("entity", "entity");
    addNative("isValid", (self) => self.record.death === undefined);
    addNative("destroy", (self) => void bridge.world.lifecycle.remove(self.slot, store));
    for (const [name, method] of type.methods) {
      const script = bridge.components.scriptMethods.get(method);
      if (script)
        add(
          name,
          "method",
          undefined,
          script,
          bridge.vm.guarded(script, (args) => void this.self(name, args)),
        );
      else addNative(name, (self, args) => callHostMethod(bridge, method, self, args));
    }
  }

  private self(method: string, args: Args): ComponentHandle {
    const self = args.at(0);
    if (!(self instanceof ComponentHandle) || self.store !== this.store)
      throw colonError(this.store.name, method, args);
    if (method !== "isValid") self.checkAlive("called", method);
    return self;
  }
}

function callHostMethod(bridge: Bridge, method: Method, self: ComponentHandle, args: Args): Results {
  if (bridge.ownership.defining) bridge.world.lifecycle.checkUnlocked();
  const given = args.rest(1).map((arg) => {
    if (!(arg instanceof EntityHandle)) return toHost(bridge, arg);
    const { entity } = liveRecord(arg, `called '${args.name}'`);
    return self.store.type.marksEntities ? new EntityRef(entity) : entity;
  });
  const call = (): unknown => method(self.store.view(self.slot), ...given);
  const result = self.store.type.isBuiltIn ? call() : inHost(call);
  if (self.store.type.marksEntities && Array.isArray(result)) {
    return toLua(
      bridge,
      result.map((entity) => new EntityRef(entity)),
    );
  }
  return result === undefined ? undefined : toLua(bridge, result);
}

export class ComponentMembers {
  /** The Lua function behind each method that a script wrote. */
  readonly scriptMethods = new WeakMap<Method, LuaFunction>();
  private readonly tables = new Map<Store, MemberTable>();

  constructor(private readonly bridge: Bridge) {}

  of(store: Store): MemberTable {
    let table = this.tables.get(store);
    if (!table) {
      table = new MemberTable(this.bridge, store);
      this.tables.set(store, table);
    }
    return table;
  }
}
