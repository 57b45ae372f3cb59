import { EcsError } from "../../core/errors.js";
import { ComponentType, type Method, type UntypedSpec } from "../../core/schema/component.js";
import type { Store } from "../../core/storage/store.js";
import type { Args } from "../../lua/args.js";
import type { LuaFunction } from "../../lua/functions.js";
import { NIL, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { expectFunction, expectText, namedEntries, nameList, readOptions } from "../objects/options.js";
import { RegisteredNames, type Registrations } from "../registered-names.js";
import { toLua } from "../values/convert.js";
import { toHost } from "../values/to-host.js";
import { countMisfits, describeComponentChange } from "./component-changes.js";
import { readDefault } from "./fields.js";

const OPTIONS = ["fields", "signals", "methods", "requires", "formerly", "renamed"] as const;

/** A mask word and a walk over the stores are spent on every type. */
const MOST_COMPONENT_TYPES = 4096;

/** A name that open registrations have touched. */
interface Touched {
  /** The registration that counted before them. */
  readonly before: ComponentType | undefined;
  wayBack?: () => void;
  /** By field, how many live values did not fit its new type. */
  misfits?: ReadonlyMap<string, number>;
}

/** The component types that scripts register. */
export class ScriptComponents {
  private readonly registered = new RegisteredNames<ComponentType>("component");
  private touched: Map<string, Touched> | undefined = undefined;

  constructor(private readonly bridge: Bridge) {}

  /** No entity may change until they end. A type that no file registers any more stays, for those that have it. */
  begin(): Registrations {
    const { bridge, registered } = this;
    const restoreNames = registered.checkpoint();
    const touched = new Map<string, Touched>();
    this.touched = touched;
    return {
      forget: (files) => {
        for (const [name, before] of registered.forget(files)) this.follow(name, before);
      },
      rollback: () => {
        for (const { wayBack } of [...touched.values()].reverse()) wayBack?.();
        restoreNames();
        this.touched = undefined;
      },
      commit: () => {
        this.touched = undefined;
        const nameNow = (name: string): string => (registered.top(name) ? name : bridge.world.stores.nameNow(name));
        const renamed = new Map(
          [...touched].filter(([name]) => nameNow(name) !== name).map(([name, { before }]) => [nameNow(name), before]),
        );
        return [...touched]
          .filter(([name]) => nameNow(name) === name)
          .flatMap(([name, { before = renamed.get(name), misfits }]) =>
            describeComponentChange(bridge, before, registered.top(name), misfits),
          );
      },
    };
  }

  register(args: Args): undefined {
    const { vm, world, ownership } = this.bridge;
    const name = args.nameOf(0, "component");
    const known = world.stores.find(name);
    if (known && known.type.place === undefined && !world.stores.isOffered(name)) {
      throw new EcsError(
        `the component '${name}' is built in, or the host's, and cannot be registered again; rename yours`,
      );
    }
    if (!known && world.stores.all.length >= MOST_COMPONENT_TYPES) {
      throw new EcsError(`past the limit of ${MOST_COMPONENT_TYPES} component types`);
    }
    const type = new ComponentType(name, args.isNil(1) ? {} : this.readSpec(name, args.at(1)));
    type.place = vm.where() ?? "a script";
    vm.charge(1000 + (known?.count ?? 0) * 10);
    const before = this.registered.top(name);
    const earlier = this.registered.of(name);
    this.registered.add(name, { scope: ownership.defining, place: type.place, thing: type });
    try {
      this.follow(name, before);
    } catch (error) {
      this.registered.set(name, earlier);
      throw error;
    }
    for (const old of type.renames.formerly) if (!world.stores.find(old)) this.registered.set(old, []);
  }

  /** A type that no file registers any more gives way, and so does a script's own when the script renames it. */
  private givesWay({ type: old }: Store, type: ComponentType): boolean {
    const [theirs, mine] = [old, type].map(({ name }) => this.registered.of(name));
    const byScript = [...theirs, ...mine].every(({ scope }) => !scope);
    return old.place !== undefined && (theirs.length === 0 || (byScript && type.renames.formerly.includes(old.name)));
  }

  /** Gives the world the type that counts. Values always migrate from the schema before the registrations began. */
  private follow(name: string, before: ComponentType | undefined): void {
    const { stores } = this.bridge.world;
    const touched: Touched = this.touched?.get(name) ?? { before };
    this.touched?.set(name, touched);
    const wanted = this.registered.top(name);
    if (wanted && wanted === stores.find(name)?.type) return;
    touched.wayBack?.();
    touched.wayBack = undefined;
    if (!wanted) return;
    const namesakes = [name, ...wanted.renames.formerly].map((one) => stores.find(one));
    if (this.touched) touched.misfits = countMisfits(namesakes.find(Boolean), wanted);
    touched.wayBack = stores.define(wanted, (store) => this.givesWay(store, wanted));
  }

  private readSpec(name: string, given: Value): UntypedSpec {
    const { ownership } = this.bridge;
    const { fields, signals, methods, requires, formerly, renamed } = readOptions(
      `component '${name}'`,
      given,
      OPTIONS,
    );
    const mapEntries = <Result>(part: string, table: Value | undefined, read: (key: string, value: Value) => Result) =>
      Object.fromEntries(
        (table !== undefined ? namedEntries(`the ${part} of ${name}`, table) : []).flatMap(
          ([key, value]) => ownership.tolerate((): [string, Result][] => [[key, read(key, value)]]) ?? [],
        ),
      );
    const names = (label: string, list: Value | undefined) => ownership.tolerate(() => nameList(label, list)) ?? [];
    return {
      fields: mapEntries("fields", fields, (key, value) => this.readDefault(name, key, value)),
      signals: Object.fromEntries(names(`the signals of ${name}`, signals).map((signal) => [signal, []])),
      methods: mapEntries("methods", methods, (key, value) => this.hostMethod(expectFunction(`${name}.${key}`, value))),
      requires: names(`'requires' of ${name}`, requires),
      formerly: names(`'formerly' of ${name}`, formerly),
      renamed: mapEntries("renamed fields", renamed, (key, value) =>
        expectText(`the new name of ${name}.${key}`, value),
      ),
    };
  }

  private readDefault(component: string, field: string, value: Value): unknown {
    const initial = readDefault(this.bridge, value);
    // Tried alone, so that one faulty field does not hide the next.
    if (this.bridge.ownership.onFault) new ComponentType(component, { fields: { [field]: initial } });
    return initial;
  }

  /** How TypeScript calls it. Lua calls the function itself. */
  private hostMethod(fn: LuaFunction): Method {
    const { bridge } = this;
    const method: Method = (...args) => {
      const [result] = bridge.vm.call(
        fn,
        args.map((arg) => toLua(bridge, arg)),
      );
      return toHost(bridge, result ?? NIL);
    };
    bridge.components.scriptMethods.set(method, fn);
    return method;
  }
}
