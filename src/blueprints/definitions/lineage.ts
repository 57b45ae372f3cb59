// Follows `extends` and `children` from one definition to others, and refuses cycles and great depth.
import { LIMITS } from "../../core/limits.js";
import type { BlueprintError } from "../types.js";
import type { Definition } from "./definition.js";
import type { Library } from "./library.js";

/**
 * The ancestors of `definition`, then itself: the order in which they apply. One that is reached twice
 * comes once, before all that extend it. Unless `strict`, unknown parents are passed over.
 */
export function lineageOf(library: Library, definition: Definition, strict: boolean): Definition[] {
  const done = new Set<Definition>();
  const trail: Definition[] = [];
  const visit = (next: Definition): void => {
    if (trail.includes(next)) {
      const chain = [...trail.slice(trail.indexOf(next)), next].map(({ label }) => label);
      throw next.fault(["extends"], `extends makes a cycle: ${chain.join(" -> ")}; remove one of these links`);
    }
    if (trail.length > LIMITS.nesting) {
      throw definition.fault(["extends"], `extends is past the nesting limit of ${LIMITS.nesting} levels`);
    }
    trail.push(next);
    for (const name of next.parents) {
      const parent = library.find(name);
      if (!parent && strict) throw library.unknown(name, next);
      if (parent && !done.has(parent)) visit(parent);
    }
    done.add(trail.pop() as Definition);
  };
  visit(definition);
  return [...done];
}

export function childrenOf(lineage: readonly Definition[]): Definition[] {
  const lastDrop = lineage.findLastIndex(({ dropsChildren }) => dropsChildren);
  return lineage.slice(Math.max(lastDrop, 0)).flatMap(({ children }) => children);
}

/** Throws if `definition` could never be spawned for its shape. Returns the levels in its tree. */
export function checkShape(
  library: Library,
  definition: Definition,
  heights = new Map<Definition, number>(),
  trail: Definition[] = [],
): number {
  let height = heights.get(definition);
  if (height === undefined && trail.length < LIMITS.nesting) {
    if (trail.includes(definition)) throw childCycle(library, trail.slice(trail.indexOf(definition)));
    height = 1;
    trail.push(definition);
    for (const child of childrenOf(lineageOf(library, definition, false))) {
      height = Math.max(height, checkShape(library, child, heights, trail) + 1);
    }
    trail.pop();
    heights.set(definition, height);
  }
  if (height !== undefined && trail.length + height <= LIMITS.nesting) return height;
  throw trail[0].fault(["children"], `children are past the nesting limit of ${LIMITS.nesting} levels`);
}

/** Each of `ring` has the next for a child, by itself or through what it extends. */
function childCycle(library: Library, ring: readonly Definition[]): BlueprintError {
  const chain = ring.flatMap((child, index) => {
    const holder = ring[(index + 1) % ring.length].container;
    const steps = [child.label];
    for (let at: Definition | undefined = child; at && at !== holder; ) {
      const parents: (Definition | undefined)[] = at.parents.map((name) => library.find(name));
      at = parents.find((parent) => parent && lineageOf(library, parent, false).some((one) => one === holder));
      if (at) steps.push(at.label);
    }
    return steps;
  });
  const printed = [chain.at(-1), ...chain].join(" -> ");
  return ring[0].fault([], `children make a cycle: ${printed}; remove one of these links`);
}
