// Keeps calls and options that were written for the first release working: see docs/upgrading.md.
import { describeArgument } from "./arguments.js";
import { type Context, defineContext } from "./context.js";
import type { Edition } from "./edition.js";
import { nearestName } from "./errors.js";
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

/** The first key that is neither an option nor a misspelling of one. A table that has one is not meant as options. */
export function foreignKey(keys: readonly string[], options: readonly string[]): string | undefined {
  return keys.find((key) => !options.includes(key) && nearestName(key, options) === undefined);
}

/**
 * The options among the `extra` arguments of a method that took none in the first release. What `forEach` and `map`
 * pass is dropped in silence, and in edition 1 any other stray value is dropped with a warning.
 */
export function addedOptions(world: CompatWorld, method: string, extra: readonly unknown[], known: object): unknown {
  const given = extra[0];
  if (given === undefined) return undefined;
  const options = Object.keys(known);
  if (isMeantAsOptions(given, options)) return given;
  if (isCollection(extra.at(-1))) return undefined;
  if (world.edition > 1) return given;
  const takes = `an object with any of ${options.join(", ")}`;
  warnOnce(world, `the options of ${method} are ignored: they must be ${takes}, got ${describeArgument(given)}`);
  return undefined;
}

function isMeantAsOptions(given: unknown, options: readonly string[]): boolean {
  if (isPlainObject(given)) return foreignKey(Object.keys(given), options) === undefined;
  return typeof given === "object" && given !== null && !Array.isArray(given) && options.some((name) => name in given);
}

/** The last argument that `forEach` or `map` gives a callback. */
function isCollection(value: unknown): boolean {
  return typeof value === "object" && value !== null && "forEach" in value;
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
