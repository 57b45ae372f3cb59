// Checks on JSON that nobody vouches for: saves, recordings and the viewer's requests.
import { orElse } from "../errors.js";

export type Check = (value: unknown) => boolean;

/** A check for each member of an object. */
export type Shape = Readonly<Record<string, Check>>;

export const isText: Check = (value) => typeof value === "string";
export const isFlag: Check = (value) => typeof value === "boolean";
export const isTriple: Check = listOf(Number.isFinite, 3);

export function wholeIn(least: number, most = Number.MAX_SAFE_INTEGER): Check {
  return (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
}

export function numberIn(least: number, most: number): Check {
  return (value) => typeof value === "number" && value >= least && value <= most;
}

export function listOf(check: Check, length?: number): Check {
  return (value) => Array.isArray(value) && value.length === (length ?? value.length) && value.every(check);
}

export function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

export function orNull(check: Check): Check {
  return (value) => value === null || check(value);
}

/** The first member that fails its check, if any does. */
export function misfit(json: Record<string, unknown>, shape: Shape): string | undefined {
  return Object.keys(shape).find((name) => !shape[name](json[name]));
}

/** `undefined` if it is not JSON. */
export function parsedJson(text: string): unknown {
  return orElse(() => JSON.parse(text), undefined);
}
