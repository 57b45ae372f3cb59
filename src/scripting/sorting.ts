import { type Entity, NULL_ENTITY } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import { Closure, type LuaFunction } from "../lua/functions.js";
import { isNumber, isTruthy, NIL, numberOf, typeWithArticle, type Value } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import { entityOrNil } from "./values/convert.js";

const USAGE =
  "sortBy takes function(a, b) that returns whether entity a comes first, or function(e) that returns a number or string";

interface Row {
  readonly entity: Entity;
  readonly value: Value;
  key: number | string;
}

/** A stable sort by a script's function: a comparison if it has two parameters, else a key. */
export function sortEntities(bridge: Bridge, entities: Entity[], fn: LuaFunction): Entity[] {
  const { rows, precedes } = ranked(bridge, entities, fn);
  return rows.sort((a, b) => (precedes(a, b) ? -1 : precedes(b, a) ? 1 : 0)).map((row) => row.entity);
}

/** The one that `sortEntities` would put first, in one pass. */
export function foremostEntity(bridge: Bridge, entities: Entity[], fn: LuaFunction): Entity {
  const { rows, precedes } = ranked(bridge, entities, fn);
  return rows.length === 0 ? NULL_ENTITY : rows.reduce((best, row) => (precedes(row, best) ? row : best)).entity;
}

function ranked(
  bridge: Bridge,
  entities: Entity[],
  fn: LuaFunction,
): { rows: Row[]; precedes(a: Row, b: Row): boolean } {
  const ask = (...args: Value[]): Value => bridge.vm.call(fn, args)[0] ?? NIL;
  const rows = entities.map((entity): Row => ({ entity, value: entityOrNil(bridge, entity), key: 0 }));
  if (fn instanceof Closure && fn.proto.parameters >= 2) {
    const precedes = (a: Row, b: Row): boolean => {
      const answer = ask(a.value, b.value);
      if (typeof answer !== "boolean" && answer !== NIL)
        throw new EcsError(`${USAGE}; got ${typeWithArticle(answer)} from two`);
      return isTruthy(answer);
    };
    return { rows, precedes };
  }
  for (const row of rows) {
    const key = ask(row.value);
    if (!isNumber(key) && typeof key !== "string") throw new EcsError(`${USAGE}; got ${typeWithArticle(key)} from one`);
    row.key = isNumber(key) ? numberOf(key) : key;
    if (typeof row.key !== typeof rows[0].key) throw new EcsError("sortBy got both numbers and strings as keys");
  }
  return { rows, precedes: (a, b) => a.key < b.key };
}
