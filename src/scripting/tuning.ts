// `param` and `world:report`.
import type { Args } from "../lua/args.js";
import { float, isFloat, type Value } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import { fromLua, toLua } from "./values/convert.js";

/** The run's parameters and results. */
export interface Tunable {
  param(name: string, fallback: unknown): unknown;
  report(name: string, value: unknown): void;
}

/** A large integer keeps all its digits, and nil is `undefined`. */
export function scalarFrom(bridge: Bridge, value: Value): unknown {
  return typeof value === "bigint" ? value : (fromLua(bridge, value) ?? undefined);
}

export function param(bridge: Bridge, tuning: Tunable, args: Args): Value {
  const value = tuning.param(args.nameOf(0, "parameter"), scalarFrom(bridge, args.at(1)));
  return isFloat(args.at(1)) ? float(Number(value)) : toLua(bridge, value);
}

export function report(bridge: Bridge, tuning: Tunable, args: Args): undefined {
  return void tuning.report(args.nameOf(1, "result"), scalarFrom(bridge, args.any(2)));
}
