// Checks on what a host passes, for callers whom no compiler has checked.
import { EcsError, suggest } from "./errors.js";
import { describeValue, isPlainObject } from "./values/data.js";

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

const KINDS = {
  "a function": (value: unknown) => typeof value === "function",
  "a function or false": (value: unknown) => typeof value === "function" || value === false,
  "a string": (value: unknown) => typeof value === "string",
  "a number": (value: unknown) => typeof value === "number",
  "a boolean": (value: unknown) => typeof value === "boolean",
  "a list": Array.isArray,
  "a list of strings": (value: unknown) => Array.isArray(value) && value.every((item) => typeof item === "string"),
  "a string or a list": (value: unknown) => typeof value === "string" || Array.isArray(value),
  "a list or a set": (value: unknown) => isObject(value) && Symbol.iterator in value,
  "an object": (value: unknown) => isObject(value) && !Array.isArray(value),
  "text or bytes": (value: unknown) => typeof value === "string" || value instanceof Uint8Array,
};

export type ArgumentKind = keyof typeof KINDS;

/** What each option must be. The compiler keeps it in step with `Options`. */
export type OptionKinds<Options> = { readonly [Name in keyof Options]-?: ArgumentKind };

/** `describeValue` in JavaScript's words rather than Lua's. */
export function describeArgument(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return Array.isArray(value) ? "a list" : isPlainObject(value) ? "an object" : describeValue(value);
}

export function checkArgument(label: string, value: unknown, kind: ArgumentKind): void {
  if (!KINDS[kind](value)) throw new EcsError(`${label} must be ${kind}, got ${describeArgument(value)}`);
}

/** Every option may be left out. An unknown one is an error, since a misspelt option would otherwise do nothing. */
export function checkOptions(owner: string, given: unknown, kinds: Readonly<Record<string, ArgumentKind>>): void {
  const known = Object.keys(kinds);
  if (!KINDS["an object"](given) || (!isPlainObject(given) && !known.some((name) => name in (given as object)))) {
    throw new EcsError(`${owner} takes an object of options (${known.join(", ")}), got ${describeArgument(given)}`);
  }
  // An instance of the host's own class may keep its state beside the options.
  const stray = isPlainObject(given) ? Object.keys(given).find((name) => !known.includes(name)) : undefined;
  if (stray !== undefined) throw new EcsError(`${owner} has no option '${stray}'${suggest(stray, known)}`);
  for (const name of known) {
    const value = (given as Record<string, unknown>)[name];
    if (value !== undefined) checkArgument(`'${name}' of ${owner}`, value, kinds[name]);
  }
}
