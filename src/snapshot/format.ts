// What both the writer and the reader know of a save. docs/saving.md describes the format.
import { EcsError } from "../core/errors.js";
import { LIMITS } from "../core/limits.js";
import { mebibytes } from "../core/words.js";

export const FORMAT = "ecs-run save";
export const VERSION = 2;

/** How JSON, which has no such numbers, spells them. */
export const ODD_NUMBERS: ReadonlyMap<unknown, number> = new Map([
  ["nan", Number.NaN],
  ["inf", Infinity],
  ["-inf", -Infinity],
]);

export function tooLarge(): EcsError {
  return new EcsError(`the save is past the limit of ${mebibytes(LIMITS.saveBytes)}`);
}

export function damaged(place: string, cause: string): EcsError {
  return new EcsError(`the save is damaged: ${place} ${cause}`);
}

/** Throws if `text`, as UTF-8, is past the limit. */
export function checkSize(text: string): void {
  if (text.length * 3 <= LIMITS.saveBytes) return;
  let bytes = text.length;
  for (let i = 0; i < text.length && bytes <= LIMITS.saveBytes; i++) {
    const unit = text.charCodeAt(i);
    if (unit >= 0x80) bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  if (bytes > LIMITS.saveBytes) throw tooLarge();
}

/** The same on every machine, unlike `localeCompare`. */
export function byName([a]: readonly [string, ...unknown[]], [b]: readonly [string, ...unknown[]]): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
