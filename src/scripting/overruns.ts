import { EcsError } from "../core/errors.js";
import type { LuaFunction } from "../lua/functions.js";
import type { Bridge } from "./bridge.js";

/** An endless loop costs a whole budget each time it runs, so code that keeps passing the limit is turned off. */
export const MOST_OVERRUNS = 3;

export function reportGivingUp(bridge: Bridge, fn: LuaFunction, outcome: string): void {
  const reason = `it passed the instruction limit ${MOST_OVERRUNS} times`;
  bridge.vm.report(new EcsError(`${outcome}: ${reason}`), bridge.vm.placeOf(fn));
}
