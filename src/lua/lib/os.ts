import { type Table, tointeger } from "#fengari";
import { EcsError } from "../../core/errors.js";
import type { Args } from "../args.js";
import { defineNatives } from "../native.js";
import { tableGet, tableSet } from "../tables.js";
import { binary, boolean, float, integer, tableValue, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { type Calendar, calendarOf, formatDate } from "./dates.js";

const DATE_COST = 200;

/** Times are floats: as 32-bit integers they would wrap when multiplied, and end in 2038. */
export function osLibrary(vm: Vm): Table {
  const started = performance.now();
  return defineNatives(vm.newTable(), {
    clock: () => float((performance.now() - started) / 1000),
    date: (args) => date(vm, args),
    difftime: (args) => float(args.number(0) - args.number(1)),
    time: (args) => (args.isNil(0) ? float(Math.floor(Date.now() / 1000)) : timeOf(args)),
  });
}

function fill(table: Table, calendar: Calendar): Table {
  for (const name of ["year", "month", "day", "hour", "min", "sec", "wday", "yday"] as const)
    tableSet(table, name, integer(calendar[name]));
  tableSet(table, "isdst", boolean(calendar.isdst));
  return table;
}

function date(vm: Vm, args: Args): Value {
  const given = args.isNil(0) ? "%c" : args.binary(0);
  const moment = args.isNil(1) ? new Date() : new Date(args.number(1) * 1000);
  if (Number.isNaN(moment.getTime())) args.reject(1, "time out-of-bounds");
  const format = given.replace(/^!/, "");
  const calendar = calendarOf(moment, format !== given);
  args.charge(DATE_COST + 20 * format.length);
  if (format.startsWith("*t")) return tableValue(fill(vm.newTable(), calendar));
  let result = "";
  for (const [piece] of format.matchAll(/%[EO]?.?|[^%]+/gs)) {
    const converted = piece[0] === "%" ? formatDate(piece.replace(/^%[EO]?/, ""), calendar) : piece;
    result += converted ?? args.reject(0, `invalid conversion specifier '${piece}'`);
    args.thread.l_G.checkLength(result.length);
  }
  return binary(result);
}

function timeOf(args: Args): Value {
  const table = args.table(0);
  const field = (name: string, fallback?: number): number => {
    const value = tableGet(table, name);
    const n = value.ttisnil() ? fallback : tointeger(value);
    if (n === undefined) throw new EcsError(`field '${name}' missing in date table`);
    if (n === false) throw new EcsError(`field '${name}' is not an integer`);
    return n;
  };
  args.charge(DATE_COST);
  const [day, month, year] = [field("day"), field("month"), field("year")];
  const moment = new Date(2000, 0, 1, 12);
  moment.setFullYear(year, month - 1, day);
  moment.setHours(field("hour", 12), field("min", 0), field("sec", 0));
  if (Number.isNaN(moment.getTime())) throw new EcsError("time result cannot be represented in this installation");
  fill(table, calendarOf(moment, false));
  return float(moment.getTime() / 1000);
}
