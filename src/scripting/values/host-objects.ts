// Host objects in Lua: a script reaches what the host handed over, and nothing else.

import { EcsError, messageOf } from "../../core/errors.js";
import { isDataTable } from "../../core/values/data.js";
import type { Args, Results } from "../../lua/args.js";
import { HostFailure, inHost } from "../../lua/errors/host-failure.js";
import { Closure, type LuaFunction } from "../../lua/functions.js";
import { Interop } from "../../lua/interop.js";
import {
  isFunction,
  isInteger,
  isNumber,
  NIL,
  numberOf,
  type Table,
  text,
  textOf,
  typeWithArticle,
  type Value,
} from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { FORBIDDEN_KEYS, isOutOfBounds, offers } from "./bounds.js";
import { numberValue, toLua } from "./convert.js";
import { toHost } from "./to-host.js";

type HostFunction = (...args: unknown[]) => unknown;

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && value !== null && typeof (value as PromiseLike<unknown>).then === "function";
}

export class HostObjects {
  /** Promises that tasks are waiting for. */
  pending = 0;
  private interop: Interop | undefined;
  private readonly values = new WeakMap<object, Value>();
  private readonly functions = new WeakMap<object, HostFunction>();
  private readonly methods = new WeakMap<object, WeakMap<object, Value>>();

  constructor(private readonly bridge: Bridge) {}

  /** `toLua`, except that plain objects and arrays stay live rather than being copied. */
  live(value: unknown): Value {
    return isDataTable(value) ? this.wrap(value) : toLua(this.bridge, value);
  }

  wrap(value: unknown): Value {
    if (value === null || (typeof value !== "object" && typeof value !== "function") || isOutOfBounds(value))
      return NIL;
    let wrapped = this.values.get(value);
    if (!wrapped) {
      wrapped = typeof value === "function" ? this.callable(value as HostFunction) : this.userdata(value);
      this.values.set(value, wrapped);
      // A promise that the script never waits for must not end the host's process when it fails.
      if (value instanceof Promise) value.catch(() => {});
    }
    return wrapped;
  }

  /** The host's own object or function, if `value` stands for one. */
  unwrap(value: Value): unknown {
    if (isFunction(value)) return this.functions.get(value);
    return this.interop?.objectOf(value);
  }

  /** Makes `host` the one JavaScript function for a Lua function, so that the host can compare them. */
  remember(fn: LuaFunction, host: HostFunction): HostFunction {
    this.functions.set(fn, host);
    this.values.set(host, fn);
    return host;
  }

  /** Parks the running task until the promise settles. A rejection is a Lua error at the wait. */
  waitFor(promise: PromiseLike<unknown>, args: Args): Results {
    return this.bridge.vm.suspend(args, (task) => {
      promise.then(
        (result) => {
          try {
            task.resume([this.live(result)]);
          } catch (error) {
            task.fail(messageOf(error));
          }
        },
        (error) => task.fail(new HostFailure(error)),
      );
      this.pending++;
      return () => {
        this.pending--;
      };
    });
  }

  private callable(fn: HostFunction, owner?: object): Value {
    const native = this.bridge.vm.native(fn.name || "host function", (args) => {
      // Both obj:method(x) and obj.method(x) work.
      const skipped = owner !== undefined && this.unwrap(args.at(0)) === owner ? 1 : 0;
      const given = args.rest(skipped).map((arg) => toHost(this.bridge, arg));
      return this.live(inHost(() => Reflect.apply(fn, owner, given)));
    });
    this.functions.set(native, fn);
    return native;
  }

  private member(object: object, key: Value): Value {
    if (Array.isArray(object) && isNumber(key)) return this.live(object[numberOf(key) - 1]);
    if (typeof key !== "string" && !isNumber(key)) return NIL;
    const name = textOf(key);
    if (isPromise(object))
      return name === "wait" ? this.bridge.vm.native(name, (args) => this.waitFor(object, args)) : NIL;
    const value: unknown = offers(object, name) ? inHost(() => Reflect.get(object, name)) : undefined;
    if (typeof value !== "function" || isOutOfBounds(value)) return this.live(value);
    if (this.values.get(value) instanceof Closure) return this.wrap(value);
    const bound = this.methods.get(object) ?? new WeakMap<object, Value>();
    const method = bound.get(value) ?? this.callable(value as HostFunction, object);
    this.methods.set(object, bound.set(value, method));
    return method;
  }

  private assign(object: object, key: Value, value: Value): void {
    if (typeof key !== "string" && !isNumber(key))
      throw new EcsError(`a host object cannot have ${typeWithArticle(key)} as a key`);
    const given = toHost(this.bridge, value);
    const name = Array.isArray(object) && isInteger(key) ? String(Number(key) - 1) : textOf(key);
    const inherited = FORBIDDEN_KEYS.includes(name) || (name in object && !offers(object, name));
    const outside = Array.isArray(object) && !(isInteger(key) && key >= 1 && key <= object.length + 1);
    if (Array.isArray(object) && given === undefined && key === object.length && !outside) object.pop();
    else if (inherited || outside || !inHost(() => Reflect.set(object, name, given ?? null))) {
      throw new EcsError(`'${textOf(key)}' of this host object cannot be assigned`);
    }
  }

  private userdata(object: object): Value {
    this.interop ??= this.openInterop();
    return this.interop.userdata(object, isDataTable(object) ? () => toLua(this.bridge, object) as Table : undefined);
  }

  private openInterop(): Interop {
    const self = (args: Args): object => this.unwrap(args.at(0)) as object;
    return new Interop(this.bridge.vm, {
      __index: (args) => this.member(self(args), args.at(1)),
      __newindex: (args) => void this.assign(self(args), args.at(1), args.at(2)),
      __tostring: (args) => text(self(args) instanceof Error ? messageOf(self(args)) : "host object"),
      __len: (args) =>
        numberValue(this.bridge, Number(Reflect.get(self(args), "length") ?? Reflect.get(self(args), "size") ?? 0)),
      __pairs: (args) => {
        const entries = this.entries(self(args));
        return this.bridge.vm.native("next", () => entries.next().value ?? NIL);
      },
    });
  }

  private *entries(object: object): Generator<Value[], undefined> {
    if (object instanceof Map) for (const [key, value] of object) yield [this.live(key), this.live(value)];
    else if (object instanceof Set) for (const value of object) yield [this.live(value), true];
    else {
      const keys = Array.isArray(object)
        ? object.map((_, i): Value => i + 1)
        : Object.keys(object).map((name) => text(name));
      for (const key of keys) {
        const value = this.member(object, key);
        if (value !== NIL) yield [key, value];
      }
    }
  }
}
