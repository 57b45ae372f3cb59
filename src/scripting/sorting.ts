import type { Entity } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import { Closure, type LuaFunction } from "../lua/functions.js";
import { isNumber, isTruthy, NIL, numberOf, typeWithArticle, type Value } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import { entityOrNil } from "./values/convert.js";

const USAGE =
  "sortBy takes function(a, b) that returns whether entity a comes first, or function(e) that returns a number or string";

/** A stable sort by a script's function: a comparison if it has two parameters, else a key. */
export function sortEntities(bridge: Bridge, entities: Entity[], fn: LuaFunction): Entity[] {
  const ask = (...args: Value[]): Value => bridge.vm.call(fn, args)[0] ?? NIL;
  const rows = entities.map((entity) => ({ entity, value: entityOrNil(bridge, entity), key: 0 as number | string }));
  if (fn instanceof Closure && fn.proto.parameters >= 2) {
    const precedes = (a: Value, b: Value): boolean => {
      const answer = ask(a, b);
      if (typeof answer !== "boolean" && answer !== NIL)
        throw new EcsError(`${USAGE}; got ${typeWithArticle(answer)} from two`);
      return isTruthy(answer);
    };
    rows.sort((a, b) => (precedes(a.value, b.value) ? -1 : precedes(b.value, a.value) ? 1 : 0));
  } else {
    for (const row of rows) {
      const key = ask(row.value);
      if (!isNumber(key) && typeof key !== "string")
        throw new EcsError(`${USAGE}; got ${typeWithArticle(key)} from one`);
      row.key = isNumber(key) ? numberOf(key) : key;
      if (typeof row.key !== typeof rows[0].key) throw new EcsError("sortBy got both numbers and strings as keys");
    }
    rows.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0));
  }
  return rows.map((row) => row.entity);
}
