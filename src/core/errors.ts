import { distance } from "fastest-levenshtein";

/** A mistake in how the engine was used. Its message is written for the person who made it. */
export class EcsError extends Error {
  override name = "EcsError";
}

const LONGEST_NAME = 80;
const MOST_OFFERED = 16;

/** The known name that `name` is most likely a slip for, if any is near enough. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const typed = name.toLowerCase();
  const letters = (word: string): string => [...word].sort().join("");
  let best: string | undefined;
  let bestCost = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const candidate of known) {
    if (candidate === name) continue;
    const lower = candidate.toLowerCase();
    let cost = distance(typed, lower);
    // Swapped letters and a forgotten "sig_" are single slips, whatever their edit distance.
    if ((cost === 2 && letters(typed) === letters(lower)) || lower === `sig_${typed}`) cost = 0.5;
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best;
}

/** The end of an "unknown name" message: the nearest name, or "" if none is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? "" : `; did you mean '${nearest}'?`;
}

/** `didYouMean`, else the known names if they are few. */
export function suggest(name: string, known: Iterable<string>): string {
  const names = [...known];
  const few = names.length > 0 && names.length <= MOST_OFFERED;
  return didYouMean(name, names) || (few ? ` (there ${names.length > 1 ? "are" : "is"}: ${names.join(", ")})` : "");
}

export function messageOf(error: unknown): string {
  // An error from another realm, or a plain { message }, is no instance of Error.
  const message = (error as Partial<Error> | undefined)?.message;
  if (typeof message === "string") return message;
  return typeof error === "object" && error !== null ? "an object with no message was thrown" : String(error);
}

/** What `attempt` returns, or `otherwise` if it throws. */
export function orElse<Result>(attempt: () => Result, otherwise: Result): Result {
  try {
    return attempt();
  } catch {
    return otherwise;
  }
}
