// What a run gave, in a form that passes through JSON unchanged.
import { isPlainObject } from "../core/values/data.js";
import { type Check, isFlag, isText, listOf, misfit, optional, wholeIn } from "../core/values/json-checks.js";
import type { Scalar } from "../engine/types.js";
import { floatText } from "../lua/text/number-text.js";

/** `digits` is a number that JSON would change: an integer past 2^53, "inf", "-inf" or "nan". */
export type Cell = number | boolean | string | { readonly digits: string };

export interface Outcome {
  /** Left out, like the results, where it would depend on the machine. */
  readonly ticks?: number;
  readonly results: readonly (readonly [name: string, value: Cell])[];
  /** The first. */
  readonly error?: string;
  readonly warnings?: readonly string[];
}

export function failure(error: string): Outcome {
  return { results: [], error };
}

export function cellOf(value: Scalar): Cell {
  if (typeof value === "bigint") return { digits: String(value) };
  return typeof value === "number" && !Number.isFinite(value) ? { digits: floatText(value) } : value;
}

const isCell: Check = (value) =>
  isPlainObject(value)
    ? typeof value.digits === "string" && /^(-?(\d+|inf)|nan)$/.test(value.digits)
    : isText(value) || isFlag(value) || Number.isFinite(value);

const OUTCOME = {
  ticks: optional(wholeIn(0)),
  results: listOf((pair) => Array.isArray(pair) && isText(pair[0]) && isCell(pair[1])),
  error: optional(isText),
  warnings: optional(listOf(isText)),
};

export function isOutcome(json: unknown): json is Outcome {
  return isPlainObject(json) && misfit(json, OUTCOME) === undefined;
}
