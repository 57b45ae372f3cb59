// The usual cases of the basic, string and table functions. Follows lib/.

import { substring } from "../../lib/strings/string.js";
import { isPlainList } from "../../lib/table.js";
import { LONG_STRING } from "../../text/long-strings.js";
import { basicTypeName } from "../../values.js";
import type { Intrinsics } from "../dialect.js";
import { type Atom, literal, not, ONE, TRUE } from "../emit/expressions.js";
import { integer, isNil, isTruthy, likely, NIL, type Operand, VALUE, value, wholeness } from "../emit/operand.js";
import { itemAt } from "../operations/dispatch.js";
import { listOfDraft, withMetatable } from "../operations/drafts.js";
import { forgetFields, noteTableWrite } from "../operations/fields.js";
import { asTable } from "../operations/indexing.js";
import { asNumber, asSmall } from "../operations/numbers.js";
import { asString } from "../operations/text.js";
import { ANY_TABLE } from "../prologue.js";
import type { Translation } from "../translation.js";
import * as Type from "../types.js";
import { metAs } from "./math.js";

const TYPE_NAMES: readonly [types: number, name: string][] = [
  [Type.NIL, "nil"],
  [Type.BOOLEAN, "boolean"],
  [Type.DOUBLE | Type.BIG, "number"],
  [Type.STRING, "string"],
  [Type.TABLE, "table"],
  [Type.FUNCTION, "function"],
];

function isUsually(code: Translation, args: readonly Operand[], index: number, types: number): boolean {
  return index < args.length && Type.within(likely(args[index], metAs(code, index)), types);
}

function lacks(code: Translation, table: string, event: "pairs" | "metatable"): string {
  return `(${table}.metatable === undefined || ${table}.metatable.getField(${code.constant(code.vm.events[event])}) === null)`;
}

export const BASE: Intrinsics = {
  assert(code, args) {
    if (args.length === 0) return undefined;
    code.guard(isTruthy(args[0]));
    return args;
  },
  getmetatable(code, args) {
    if (!isUsually(code, args, 0, Type.TABLE)) return undefined;
    const table = asTable(code, args[0]);
    code.guard(lacks(code, table, "metatable"));
    return [value(code.temp(`${table}.metatable ?? null`), Type.TABLE | Type.NIL)];
  },
  ipairs(code, [subject = NIL]) {
    code.guard(not(isNil(subject)));
    const list =
      likely(subject, metAs(code, 0)) === Type.TABLE && !listOfDraft(subject)
        ? value(asTable(code, subject), Type.TABLE)
        : subject;
    return [code.known(code.vm.nextItem), list, code.known(0)];
  },
  pairs(code, args) {
    if (!isUsually(code, args, 0, Type.TABLE)) return undefined;
    const table = asTable(code, args[0]);
    code.guard(lacks(code, table, "pairs"));
    return [code.known(code.vm.next), args[0].known === undefined ? value(table, Type.TABLE) : args[0], NIL];
  },
  rawget(code, args) {
    if (args.length < 2 || !isUsually(code, args, 1, Type.ANY & ~Type.LONG)) return undefined;
    const [table, key] = [asTable(code, args[0]), code.box(args[1])];
    code.guard(`(typeof ${key} !== "string" || ${key}.length < ${LONG_STRING})`);
    code.promotion.bar(ANY_TABLE);
    return [value(code.temp(`${table}.get(${key})`))];
  },
  select(code, [which, ...rest]) {
    if (which?.known === "#") return [code.known(rest.length)];
    if (which === undefined || rest.length >= 8) return undefined;
    const first = which.known;
    if (typeof first === "number" && Number.isInteger(first))
      return first === 0 || first < -rest.length ? undefined : rest.slice(first > 0 ? first - 1 : first);
    if (code.instruction.c !== 1 || rest.length === 0 || likely(which, metAs(code, 0)) !== Type.SMALL) return undefined;
    return [itemAt(code, rest, asSmall(code, which))];
  },
  setmetatable(code, args) {
    if (!isUsually(code, args, 1, Type.TABLE)) return undefined;
    const draft = withMetatable(code, args[0], args[1]);
    if (draft) return [draft];
    const metatable = asTable(code, args[1]);
    const table = asTable(code, args[0]);
    code.guard(lacks(code, table, "metatable"));
    code.emit(`${table}.metatable = ${metatable};`);
    forgetFields(code);
    return [value(table, Type.TABLE)];
  },
  tonumber: (code, args) =>
    args.length === 1 && isUsually(code, args, 0, Type.DOUBLE) ? [asNumber(code, args[0], metAs(code, 0))] : undefined,
  tostring(code, args) {
    if (!isUsually(code, args, 0, Type.SAFE)) return undefined;
    const given = asNumber(code, args[0], Type.SAFE & metAs(code, 0));
    code.guard(wholeness(given));
    return [value(code.temp(`"" + ${given.parts[0]}`), Type.SHORT)];
  },
  type(code, [operand]) {
    if (!operand) return undefined;
    const isHandle = operand.kind !== VALUE && operand.types === Type.OTHER;
    const name = isHandle ? "userdata" : TYPE_NAMES.find(([types]) => Type.within(operand.types, types))?.[1];
    return [name ? code.known(name) : value(code.temp(code.call(basicTypeName, code.box(operand))), Type.SHORT)];
  },
};

/** A string that costs nothing to read. */
function asPaidString(code: Translation, operand: Operand): Atom {
  const string = asString(code, operand);
  code.guard(
    operand.types === Type.SHORT
      ? TRUE
      : `(${string}.length < ${LONG_STRING} || ${code.constant(code.vm.longStrings)}.isPaid(${string}))`,
  );
  return string;
}

export const STRINGS: Intrinsics = {
  byte(code, args) {
    if (
      args.length > 2 ||
      !isUsually(code, args, 0, Type.STRING) ||
      (args.length === 2 && !isUsually(code, args, 1, Type.SMALL))
    )
      return undefined;
    const [string, position] = [asPaidString(code, args[0]), args.length === 2 ? asSmall(code, args[1]) : ONE];
    code.guard(`${position} >= 1 && ${position} <= ${string}.length`);
    return [integer(code.temp(`${string}.charCodeAt(${position} - 1)`))];
  },
  char(code, args) {
    if (args.length !== 1 || !isUsually(code, args, 0, Type.SMALL)) return undefined;
    const byte = asSmall(code, args[0]);
    code.guard(`${byte} >= 0 && ${byte} <= 255`);
    return [value(code.temp(`String.fromCharCode(${byte})`), Type.SHORT)];
  },
  len: (code, args) =>
    isUsually(code, args, 0, Type.STRING) ? [integer(code.temp(`${asPaidString(code, args[0])}.length`))] : undefined,
  sub(code, args) {
    const bounds = args.slice(1, 3);
    if (
      !isUsually(code, args, 0, Type.STRING) ||
      bounds.length === 0 ||
      !bounds.every((_, i) => isUsually(code, args, i + 1, Type.SMALL))
    )
      return undefined;
    const string = asPaidString(code, args[0]);
    const [from, to = literal(-1)] = bounds.map((bound) => asSmall(code, bound));
    const single = `${from} === ${to} && ${from} >= 1 && ${from} <= ${string}.length`;
    return [
      value(code.temp(`${single} ? ${string}[${from} - 1] : ${code.call(substring, string, from, to)}`), Type.STRING),
    ];
  },
};

export const TABLES: Intrinsics = {
  insert(code, args) {
    if (args.length !== 2) return undefined;
    code.wake();
    const item = code.box(args[1]);
    const table = code.box(args[0]);
    code.guard(`${code.call(isPlainList, table)} && ${not(isNil(args[1]))} && ${table}.hasRoom`);
    code.emit(`${table}.append(${item});`);
    noteTableWrite(code, args[0]);
    return [];
  },
  remove(code, args) {
    if (args.length !== 1) return undefined;
    const table = code.box(args[0]);
    code.guard(`${code.call(isPlainList, table)} && ${table}.items.length > 1`);
    noteTableWrite(code, args[0]);
    return [value(code.temp(`${table}.pop()`), Type.NOT_NIL)];
  },
};
