// The searches, as scripts call them. Each is charged by what it finds, so that a run does not depend on the index.

import type { Query } from "../core/queries/query.js";
import type { Args, Results } from "../lua/args.js";
import { float, NIL, Table, type Value } from "../lua/values.js";
import type { Physics, SearchHit } from "../physics/index.js";
import { FILTER_OPTIONS } from "../physics/search-options.js";
import type { Found } from "../spatial/found.js";
import { searchQuery } from "../spatial/index.js";
import type { Bridge } from "./bridge.js";
import { optionsAt } from "./compat.js";
import { entityValue } from "./entity.js";
import { readable } from "./objects/options.js";
import { entityOrNil, fromLua, listValue } from "./values/convert.js";
import { toHost } from "./values/to-host.js";
import { vec3Value } from "./vec3.js";

export const NEAR_COST = 40;
export const COST_OF_EACH = 4;
const CAST_COST = 200;

export function searchFunctions(bridge: Bridge, physics: Physics): Record<string, (args: Args) => Results> {
  const given = (args: Args, index: number): unknown => fromLua(bridge, args.at(index)) ?? undefined;
  // An entity in one may have been destroyed, which is no fault.
  const hostOptions = (value: Value): unknown => {
    const table = readable(value);
    return table instanceof Table ? toHost(bridge, table) : (fromLua(bridge, value) ?? undefined);
  };
  const options = (args: Args, index: number): unknown => hostOptions(args.at(index));
  const filter = (args: Args, index: number): unknown => {
    if (args.isNil(index)) return undefined;
    // `shapecast` and `overlap` never ignored a table, so any table is their filter.
    const isFilter = args.at(index) instanceof Table && (args.name === "shapecast" || args.name === "overlap");
    const label = `the filter of ${args.name}`;
    const value = isFilter ? args.at(index) : optionsAt(bridge, args, index, label, FILTER_OPTIONS);
    if (value === NIL) return undefined;
    const read = hostOptions(value) as { with?: unknown; without?: unknown } | undefined;
    const { provide } = bridge.ownership;
    for (const name of provide ? [read?.with, read?.without].flat() : []) if (typeof name === "string") provide?.(name);
    return read;
  };
  const results = (hit: SearchHit | undefined): Results => {
    bridge.vm.charge(CAST_COST);
    if (!hit) return NIL;
    return [
      entityOrNil(bridge, hit.entity),
      vec3Value(bridge, hit.point),
      vec3Value(bridge, hit.normal),
      float(hit.distance),
    ];
  };
  return {
    entitiesNear: (args) => listOf(bridge, physics.findNear(given(args, 0), given(args, 1), filter(args, 2))),
    raycast: (args) => results(physics.raycast(given(args, 0), given(args, 1), given(args, 2), filter(args, 3))),
    shapecast: (args) =>
      results(physics.shapecast(options(args, 0), given(args, 1), given(args, 2), given(args, 3), filter(args, 4))),
    overlap(args) {
      bridge.vm.charge(CAST_COST);
      const met = physics.overlap(options(args, 0), given(args, 1), filter(args, 2));
      return listValue(
        bridge,
        met.map((entity) => entityOrNil(bridge, entity)),
      );
    },
  };
}

export function near(bridge: Bridge, query: Query, args: Args): Value {
  return listOf(
    bridge,
    searchQuery(bridge.world, "near", query, fromLua(bridge, args.at(1)), fromLua(bridge, args.at(2))),
  );
}

export function nearest(bridge: Bridge, query: Query, args: Args): Results {
  const radius = fromLua(bridge, args.at(2)) ?? Infinity;
  const { count, slots, distances } = searchQuery(bridge.world, "nearest", query, fromLua(bridge, args.at(1)), radius);
  bridge.vm.charge(NEAR_COST);
  return count === 0 ? NIL : [entityValue(bridge, slots[0]), float(distances[0])];
}

function listOf(bridge: Bridge, found: Found): Table {
  const list = foundList(bridge, found);
  bridge.vm.charge(NEAR_COST + COST_OF_EACH * found.count);
  return list;
}

export function foundList(bridge: Bridge, { slots, count }: Found): Table {
  const list = bridge.vm.newTable();
  for (let i = 0; i < count; i++) list.append(entityValue(bridge, slots[i]));
  return list;
}
