import { EcsError } from "../../core/errors.js";
import { ComponentType, type Method, type UntypedSpec } from "../../core/schema/component.js";
import type { Args } from "../vm/args.js";
import type { Value } from "../vm/values.js";
import type { Bridge } from "./bridge.js";
import { Claims } from "./claims.js";
import { FIELD } from "./fields.js";
import { targetOf } from "./objects/members.js";
import { expectFunction, namedEntries, nameList, readOptions } from "./objects/options.js";
import { fromLua, toLua } from "./values/convert.js";
import { LuaValue } from "./values/lua-value.js";
import { toHost } from "./values/to-host.js";

const OPTIONS = ["fields", "signals", "methods", "requires"] as const;

/** A mask word and a walk over the stores are spent on every type. */
const MOST_COMPONENT_TYPES = 4096;

/** The component types that scripts register. */
export class ScriptComponents {
  readonly claims = new Claims("component");
  /** While a reload is open, it collects here the ways back. */
  undo: (() => void)[] | undefined = undefined;

  constructor(private readonly bridge: Bridge) {}

  register(args: Args): undefined {
    const { vm, world, ownership } = this.bridge;
    const name = args.at(0).ttisstring() ? args.text(0) : args.fail(0, "component name");
    const known = world.stores.find(name);
    if (known && known.type.place === undefined) {
      throw new EcsError(
        `the component '${name}' is built in, or the host's, and cannot be registered again; rename yours`,
      );
    }
    if (!known && world.stores.all.length >= MOST_COMPONENT_TYPES) {
      throw new EcsError(`past the limit of ${MOST_COMPONENT_TYPES} component types`);
    }
    const type = new ComponentType(name, args.isNil(1) ? {} : this.readSpec(name, args.at(1)));
    const claim = { scope: ownership.defining, place: vm.where() ?? "a script" };
    type.place = claim.place;
    if (this.claims.compare(name, claim) === "overridden") return;
    vm.charge(1000 + world.count * 10);
    const wayBack = world.stores.define(type);
    this.undo?.push(wayBack);
    this.claims.byName.set(name, claim);
  }

  private readSpec(name: string, given: Value): UntypedSpec {
    const { fields, signals, methods, requires } = readOptions(`component '${name}'`, given, OPTIONS);
    const mapEntries = <Result>(
      part: string,
      table: Value | undefined,
      read: (label: string, value: Value) => Result,
    ) =>
      Object.fromEntries(
        (table ? namedEntries(`the ${part} of ${name}`, table) : []).map(([key, value]) => [
          key,
          read(`${name}.${key}`, value),
        ]),
      );
    return {
      fields: mapEntries("fields", fields, (_, value) => this.readDefault(value)),
      signals: Object.fromEntries(nameList(`the signals of ${name}`, signals).map((signal) => [signal, []])),
      methods: mapEntries("methods", methods, (label, value) => this.hostMethod(expectFunction(label, value))),
      requires: nameList(`'requires' of ${name}`, requires),
    };
  }

  private readDefault(value: Value): unknown {
    const initial = targetOf(FIELD, value) ?? fromLua(this.bridge, value);
    return initial instanceof LuaValue ? initial.clone() : initial;
  }

  /** How TypeScript calls it. Lua calls the function itself. */
  private hostMethod(fn: Value): Method {
    const { bridge } = this;
    const method: Method = (...args) => {
      const [result] = bridge.vm.call(
        fn,
        args.map((arg) => toLua(bridge, arg)),
      );
      return result && toHost(bridge, result);
    };
    bridge.components.scriptMethods.set(method, fn);
    return method;
  }
}
