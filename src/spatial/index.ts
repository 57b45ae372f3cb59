import { describeArgument } from "../core/arguments.js";
import { defineContext } from "../core/context.js";
import { EcsError } from "../core/errors.js";
import { Query } from "../core/queries/query.js";
import { checkNumber, checkVec3 } from "../core/schema/check.js";
import type { World } from "../core/world.js";
import type { Found } from "./found.js";
import { Neighbours } from "./neighbours.js";

const NEIGHBOURS = defineContext<Neighbours>("neighbours");

/** Made by the first search. */
export function neighboursOf(world: World): Neighbours {
  return world.context.tryGet(NEIGHBOURS) ?? world.context.set(NEIGHBOURS, new Neighbours(world));
}

/** It may be infinite. */
export function checkDistance(label: string, given: unknown): number {
  return given === Infinity ? given : checkNumber(label, given, 0);
}

/** Checks its arguments. */
export function searchQuery(
  world: World,
  search: "near" | "nearest",
  query: Query,
  point: unknown,
  reach: unknown,
): Found {
  if (!(query instanceof Query)) throw new EcsError(`${search} takes a query first, got ${describeArgument(query)}`);
  const all = search === "near";
  const { x, y, z } = checkVec3(all ? "the point of near" : "the point of nearest", point);
  const radius = checkDistance(all ? "the radius of near" : "the radius of nearest", reach);
  const wanted = query.reactive ? passing(world, query) : undefined;
  const neighbours = neighboursOf(world);
  if (all) return neighbours.near(query.membership, x, y, z, radius, wanted);
  return neighbours.nearest(query.membership, x, y, z, radius, wanted);
}

function passing({ table }: World, query: Query): (slot: number) => boolean {
  return (slot) => query.contains(table.ids[slot]);
}
