import type { Args, Results } from "../../lua/args.js";
import type { Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";

export interface Property<Self> {
  get(self: Self, bridge: Bridge): Value;
  set?(self: Self, value: Value, bridge: Bridge): void;
}

/** Its arguments start at 1, after `self`. */
export type Method<Self> = (self: Self, args: Args, bridge: Bridge) => Results;

/** All that Lua can do with one kind of object, as one table. */
export interface Kind<Self> {
  readonly name: string;
  /** What a script would call one in an example: "e", "sig". */
  readonly variable: string;
  readonly properties?: Readonly<Record<string, Property<Self>>>;
  readonly methods?: Readonly<Record<string, Method<Self>>>;
  /** The object that a Lua value stands for, if it is one of this kind. The default knows `ApiObject`s. */
  unwrap?(value: Value): Self | undefined;
  describe?(self: Self): string;
  /** Throws if the object is destroyed. `verb` is "read", "wrote" or "called". */
  checkAlive?(self: Self, verb: string, member: string): void;
}
