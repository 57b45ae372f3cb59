import { describeArgument } from "./arguments.js";
import { EcsError } from "./errors.js";

/** Which rules a world follows. What the manual has promised changes only in a new edition. */
export type Edition = 1 | 2;

export const DEFAULT_EDITION: Edition = 1;
export const NEWEST_EDITION: Edition = 2;

export function isEdition(value: unknown): value is Edition {
  return value === 1 || value === 2;
}

export function checkEdition(label: string, value: unknown): Edition {
  if (isEdition(value)) return value;
  throw new EcsError(`${label} must be 1 or 2, got ${describeArgument(value)}`);
}
