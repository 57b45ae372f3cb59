// Compares two versions of a definition, and tells which child became which.
import { sameValue } from "../../core/values/data.js";
import { type Definition, type Entry, isHandler, kindOf } from "../definitions/definition.js";
import type { Library } from "../definitions/library.js";
import { ScriptHandler } from "../types.js";

/** For a value or a handler. */
export function sameMember(a: unknown, b: unknown): boolean {
  if (a instanceof ScriptHandler && b instanceof ScriptHandler) return a.sameAs(b);
  return isHandler(a) || isHandler(b) ? a === b : sameValue(a, b);
}

export function sameEntry(a: Entry, b: Entry | undefined): boolean {
  if (!a || !b) return a === b;
  if ("vector" in a || "vector" in b) return "vector" in a && "vector" in b && sameValue(a.vector, b.vector);
  return a.size === b.size && [...a].every(([name, value]) => b.has(name) && sameMember(value, b.get(name)));
}

export function sameDefinition(a: Definition, b: Definition): boolean {
  return (
    a.components.size === b.components.size &&
    a.children.length === b.children.length &&
    a.id === b.id &&
    a.enabled === b.enabled &&
    a.dropsChildren === b.dropsChildren &&
    sameValue(a.parents, b.parents) &&
    sameMember(a.onSpawn, b.onSpawn) &&
    sameMember(a.onStart, b.onStart) &&
    sameEntry(a.handlers, b.handlers) &&
    [...a.components].every(([name, entry]) => sameEntry(entry, b.components.get(name))) &&
    a.children.every((child, index) => sameDefinition(child, b.children[index]))
  );
}

const sharedComponents = (a: Definition, b: Definition): number =>
  [...a.components.keys()].filter((name) => b.components.has(name)).length;

/** From surest to loosest. Children with another id or another `extends` are never the same. */
const LIKENESSES: readonly ((a: Definition, b: Definition) => boolean)[] = [
  sameDefinition,
  (a, b) => a.components.size === b.components.size && sharedComponents(a, b) === a.components.size,
  (a, b) => kindOf(a) !== "" || sharedComponents(a, b) > 0 || a.components.size === 0,
];

/** For each child of `before` that is still in `after`, its new version. */
export function matchChildren(library: Library, before: Definition, after: Definition): Map<Definition, Definition> {
  const matches = new Map<Definition, Definition>();
  const unmatched = new Map<string, Definition[]>();
  for (const child of after.children) {
    const alike = unmatched.get(kindOf(child));
    if (alike) alike.push(child);
    else unmatched.set(kindOf(child), [child]);
  }
  for (const isLike of LIKENESSES) {
    for (const child of before.children) {
      const candidates = matches.has(child) ? [] : (unmatched.get(kindOf(child, library.nameNow)) ?? []);
      const at = candidates.findIndex((candidate) => isLike(child, candidate));
      if (at >= 0) matches.set(child, candidates.splice(at, 1)[0]);
    }
  }
  return matches;
}
