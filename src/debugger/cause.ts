import type { Runtime } from "../engine/runtime.js";
import { LuaError } from "../lua/errors/raising.js";
import { float, type Value } from "../lua/values.js";
import { entityOrNil, toLua } from "../scripting/values/convert.js";
import type { Happening } from "./breakpoints/data-watch.js";
import { preview } from "./looking/preview.js";

/** Why the run stops. The reasons are the protocol's. */
export interface Cause {
  readonly reason: "entry" | "step" | "pause" | "breakpoint" | "data breakpoint" | "exception";
  readonly text?: string;
  readonly traceback?: string;
  readonly breakpoints?: number[];
}

export function errorCause({ vm }: Runtime, raised: Value | Error): Cause {
  const { message, traceback } = vm.errorFrom(raised instanceof Error ? raised : new LuaError(raised));
  return { reason: "exception", text: message, traceback };
}

export function describeHappening({ vm, bridge }: Runtime, { subject, changes, cause }: Happening): string {
  if (changes.length === 0) return `${subject} was destroyed ${cause}`;
  const listed = changes.map(({ field: { name, kind }, from, to }) => {
    const show = (value: unknown): string => {
      if (kind === "entity") return preview(vm, entityOrNil(bridge, value as number));
      return preview(vm, kind === "number" ? float(value as number) : toLua(bridge, value));
    };
    return `${name} from ${show(from)} to ${show(to)}`;
  });
  return `${subject} changed ${cause}: ${listed.join(", ")}`;
}
