import { EcsError } from "../../core/errors.js";
import type { Args } from "../args.js";
import { defineNatives } from "../native.js";
import { toInteger } from "../numbers/arithmetic.js";
import { float, NIL, type Table, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { type Calendar, calendarOf, formatDate } from "./dates.js";

const DATE_COST = 200;

/** In edition 1 it is a float: as a 32-bit integer it would wrap when multiplied, and end in 2038. */
function timeValue({ integers }: Vm, seconds: number): Value {
  return integers.bits === 32 ? float(seconds) : seconds;
}

export function osLibrary(vm: Vm): Table {
  return defineNatives(vm.newTable(), {
    clock: () => float(vm.clocks.elapsed()),
    date: (args) => date(vm, args),
    difftime: (args) => float(args.number(0) - args.number(1)),
    time: (args) => (args.isNil(0) ? timeValue(vm, Math.floor(vm.clocks.date() / 1000)) : timeOf(args)),
  });
}

function fill(table: Table, calendar: Calendar): Table {
  for (const name of ["year", "month", "day", "hour", "min", "sec", "wday", "yday"] as const)
    table.set(name, calendar[name] + 0);
  table.set("isdst", calendar.isdst);
  return table;
}

function date(vm: Vm, args: Args): Value {
  const given = args.isNil(0) ? "%c" : args.binary(0);
  const moment = new Date(args.isNil(1) ? vm.clocks.date() : args.number(1) * 1000);
  if (Number.isNaN(moment.getTime())) args.reject(1, "time out-of-bounds");
  const format = given.replace(/^!/, "");
  const calendar = calendarOf(moment, format !== given);
  args.charge(DATE_COST + 20 * format.length);
  if (format.startsWith("*t")) return fill(vm.newTable(), calendar);
  let result = "";
  for (const [piece] of format.matchAll(/%[EO]?.?|[^%]+/gs)) {
    const converted = piece[0] === "%" ? formatDate(piece.replace(/^%[EO]?/, ""), calendar) : piece;
    result += converted ?? args.reject(0, `invalid conversion specifier '${piece}'`);
    vm.checkLength(result.length);
  }
  return result;
}

function timeOf(args: Args): Value {
  const table = args.table(0);
  const field = (name: string, fallback?: number): number => {
    const value = table.get(name);
    const n = value === NIL ? fallback : toInteger(args.vm, value);
    if (n !== undefined) return Number(n);
    throw new EcsError(`field '${name}' ${value === NIL ? "missing in date table" : "is not an integer"}`);
  };
  args.charge(DATE_COST);
  const [day, month, year] = [field("day"), field("month"), field("year")];
  const moment = new Date(2000, 0, 1, 12);
  moment.setFullYear(year, month - 1, day);
  moment.setHours(field("hour", 12), field("min", 0), field("sec", 0));
  if (Number.isNaN(moment.getTime())) throw new EcsError("time result cannot be represented in this installation");
  fill(table, calendarOf(moment, false));
  return timeValue(args.vm, moment.getTime() / 1000);
}
