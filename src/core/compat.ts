// Keeps calls and options that were written for the first release working: see docs/upgrading.md.
import { describeArgument } from "./arguments.js";
import { type Context, defineContext } from "./context.js";
import type { Edition } from "./edition.js";
import { didYouMean } from "./errors.js";
import { isPlainObject } from "./values/data.js";

interface CompatWorld {
  readonly context: Context;
  readonly edition: Edition;
}

/** Gives each distinct warning once. An engine sets it to its own channel. */
export const WARN_ONCE = defineContext<(message: string) => void>("warn once");

export function warnOnce({ context }: CompatWorld, message: string): void {
  (context.tryGet(WARN_ONCE) ?? context.set(WARN_ONCE, consoleWarner()))(message);
}

function consoleWarner(): (message: string) => void {
  const warned = new Set<string>();
  return (message) => {
    if (!warned.has(message)) console.warn(message);
    warned.add(message);
  };
}

/** For a key that is no option. `hasOptions` says that its table also has real ones, which still count. */
export function foreignKeyWarning(label: string, key: string, options: readonly string[], hasOptions: boolean): string {
  const fault = hasOptions
    ? `the key '${key}' in ${label} is ignored: it is not an option`
    : `${label} is ignored: its key '${key}' is not an option`;
  return fault + (didYouMean(key, options) || `; the options are ${options.join(", ")}`);
}

/**
 * The options at `index` of the arguments of a method that took none in the first release. What an array method or
 * `forEach` passes is dropped in silence, and in edition 1 whatever else is not an option is dropped with a warning.
 */
export function trailingOptions(
  world: CompatWorld,
  method: string,
  args: readonly unknown[],
  index: number,
  known: object,
): unknown {
  const given = args[index];
  if (given === undefined) return undefined;
  const options = Object.keys(known);
  const isObject = typeof given === "object" && given !== null && !Array.isArray(given);
  const present = isObject ? options.filter((name) => name in given) : [];
  if (present.length === 0 && isCallback(args, index)) return undefined;
  if (world.edition > 1) return given;
  if (!isPlainObject(given)) {
    if (present.length > 0) return given;
    const takes = `an object with any of ${options.join(", ")}`;
    warnOnce(world, `the options of ${method} are ignored: they must be ${takes}, got ${describeArgument(given)}`);
    return undefined;
  }
  const foreign = Object.keys(given).find((key) => !options.includes(key));
  if (foreign === undefined) return given;
  warnOnce(world, foreignKeyWarning(`the last argument of ${method}`, foreign, options, present.length > 0));
  return Object.fromEntries(present.map((name) => [name, given[name]]));
}

/** Whether the arguments from `index` on are the end of a callback's: a key and a collection, or one of them. */
function isCallback(args: readonly unknown[], index: number): boolean {
  const [value, key, last] = args.slice(-3);
  if (args.length > index + 1) return typeof last === "object" && last !== null && "forEach" in last;
  // A lone collection counts only if the arguments before it are one of its entries.
  if (last instanceof Map) return last.has(key) && last.get(key) === value;
  if (Array.isArray(last)) return typeof key === "number" && last[key] === value;
  // `Array.from` passes only the index.
  return Number.isInteger(last) && (last as number) >= 0;
}

/**
 * An instance of a host's class may keep state beside its options, under a name that later became an option. `added`
 * says what each such option holds. If a member does not fit, this returns a copy of the `known` options without it.
 */
export function withoutHostMembers<Options extends object>(
  options: Options,
  known: object,
  added: Readonly<Record<string, (value: unknown) => boolean>>,
): Options {
  if (isPlainObject(options as unknown) || typeof options !== "object" || options === null) return options;
  const names = Object.keys(known) as (keyof Options & string)[];
  const kept = names.filter((name) => options[name] === undefined || added[name]?.(options[name]) !== false);
  if (kept.length === names.length) return options;
  const bound = (value: unknown): unknown => (typeof value === "function" ? value.bind(options) : value);
  return Object.fromEntries(kept.map((name) => [name, bound(options[name])])) as Options;
}
