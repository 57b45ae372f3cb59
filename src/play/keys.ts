import { checkArgument } from "../core/arguments.js";
import { didYouMean, EcsError, suggest } from "../core/errors.js";

/** By the number that a browser gives each. */
export const MOUSE_KEYS: readonly string[] = ["mouseleft", "mousemiddle", "mouseright"];

/** In the order of a browser's standard gamepad, as are `AXES`. */
export const PAD_KEYS: readonly string[] = "a b x y lb rb lt rt back start leftstick rightstick up down left right"
  .split(" ")
  .map((button) => `pad${button}`);

export const AXES: readonly string[] = ["leftx", "lefty", "rightx", "righty"];

/** The keys that have a name. Any single character is a key too. */
export const NAMED_KEYS: readonly string[] = [
  ..."space left right up down enter escape tab backspace delete insert home end pageup pagedown".split(" "),
  ..."shift ctrl alt meta capslock".split(" "),
  ...Array.from({ length: 12 }, (_, index) => `f${index + 1}`),
  ...MOUSE_KEYS,
  ...PAD_KEYS,
];

const OTHER_SPELLINGS = new Map([
  [" ", "space"],
  ["return", "enter"],
  ["esc", "escape"],
  ["control", "ctrl"],
]);

/** The names that most scripts give, which need no respelling. */
const USUAL_KEYS: ReadonlySet<string> = new Set([...NAMED_KEYS, ..."abcdefghijklmnopqrstuvwxyz0123456789"]);

function respelt(key: string): string {
  const lower = key.toLowerCase().replace(/^arrow(?=.)/, "");
  return OTHER_SPELLINGS.get(lower) ?? lower;
}

/** A key's one name, in whatever case or usual other spelling it was given, if there is such a key. */
export function findKey(key: string): string | undefined {
  if (USUAL_KEYS.has(key)) return key;
  const name = respelt(key);
  return USUAL_KEYS.has(name) || [...name].length === 1 ? name : undefined;
}

/** `findKey`, with an error for what is no key. */
export function keyName(key: string): string {
  checkArgument("a key", key, "a string");
  const found = findKey(key);
  if (found !== undefined) return found;
  const name = respelt(key);
  const mend = didYouMean(name, NAMED_KEYS) || `; use one character, or one of ${NAMED_KEYS.join(", ")}`;
  throw new EcsError(`there is no key '${key}'${mend}`);
}

export function axisName(axis: string): string {
  checkArgument("an axis", axis, "a string");
  if (AXES.includes(axis.toLowerCase())) return axis.toLowerCase();
  throw new EcsError(`there is no axis '${axis}'${suggest(axis, AXES)}`);
}
