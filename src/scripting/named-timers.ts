// `setTimer` and `cancelTimer`, of an entity or of the world.
import type { EntityRecord } from "../core/entities/record.js";
import { MOST_SECONDS } from "../core/named-timers.js";
import type { Args } from "../lua/args.js";
import { isFunction } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import { secondsArgument } from "./time.js";

function timerName(args: Args): string {
  const name = args.nameOf(1, "timer");
  return name === "" ? args.reject(1, "a timer's name cannot be empty") : name;
}

export function setTimer({ vm, world, ownership }: Bridge, args: Args, owner?: EntityRecord): undefined {
  const name = timerName(args);
  const seconds = secondsArgument(args, 2);
  if (seconds > MOST_SECONDS) args.reject(2, `a timer can wait ${MOST_SECONDS} seconds at most`);
  const repeats = args.at(3) ?? false;
  if (isFunction(repeats)) args.reject(3, "a save cannot hold a function; handle the timer in sig_timer");
  if (typeof repeats !== "boolean") return args.fail(3, "boolean");
  vm.charge(20);
  return ownership.forGood(() => owner?.death ?? world.namedTimers.set(owner, name, seconds, repeats));
}

export function cancelTimer({ world, ownership }: Bridge, args: Args, owner?: EntityRecord): boolean {
  const name = timerName(args);
  const isSet = world.namedTimers.has(owner, name);
  ownership.forGood(() => world.namedTimers.cancel(owner, name));
  return isSet;
}
