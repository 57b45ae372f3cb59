// A component's fields, with the checks of schema/check.ts and the bookkeeping of Store.
import { Health } from "../../../components/health.js";
import type { FieldInfo } from "../../../core/schema/component.js";
import type { Store } from "../../../core/storage/store.js";
import { fieldValue } from "../../components/component.js";
import { CAUSES, memberCause } from "../causes.js";
import { and, FALSE, isFiniteNumber, literal, not, or, pick, TRUE } from "../emit/expressions.js";
import { forEachKind } from "../emit/join.js";
import { boolean, float, integer, type Operand, type Single, string, table, vector } from "../emit/operand.js";
import { integerCode } from "../operators/arithmetic.js";
import type { Translation } from "../translation.js";
import { type Lane, peek, put } from "./columns.js";
import { entityOrNil, idsOf } from "./entities.js";
import { axesOf } from "./vectors.js";

/** The arrays that hold a field, each with the stored field that it belongs to. */
function lanesOf(code: Translation, store: Store, field: FieldInfo): [Lane, FieldInfo][] {
  if (field.parts) return field.parts.flatMap((part) => lanesOf(code, store, part));
  const column = code.layout(() => store.columns[field.index]);
  const names = column.holds === "vectors" ? (["floats", "floatsY", "floatsZ"] as const) : [column.holds];
  return names.map((name) => [code.layout(() => column[name]), field]);
}

export function readField(code: Translation, store: Store, slot: string, field: FieldInfo): Operand {
  if (field.kind === "custom") code.leave(memberCause(field.label));
  if (field.kind === "table") {
    // The first read makes the Lua table. The interpreter would do the same here, so there is nothing to take back.
    const value = code.call(fieldValue, code.constant(code.bridge), code.constant(store), slot, code.constant(field));
    return table(code.temp(`${value}.value`));
  }
  const held = lanesOf(code, store, field).map(([lane]) => code.temp(peek(code, lane, slot)));
  if (field.kind === "number") return float(held[0]);
  if (field.kind === "integer") return integer(held[0]);
  if (field.kind === "boolean") return boolean(code.temp(`${held[0]} !== 0`));
  if (field.kind === "vec3") return vector(held, FALSE);
  if (field.kind !== "entity") return string(held[0]);
  return entityOrNil(code, `${code.constant(code.world.table)}.slotOf(${held[0]})`);
}

function inRange({ min, max }: FieldInfo, n: string): string {
  if (min === -Number.MAX_VALUE && max === Number.MAX_VALUE) return isFiniteNumber(n);
  return `${n} >= ${literal(min)} && ${n} <= ${literal(max)}`;
}

/** What goes in each lane. */
function checked(code: Translation, field: FieldInfo, value: Single): readonly string[] {
  const demand = (condition: string): void => code.leaveIf(not(condition), CAUSES.refused);
  const partOf = (kind: Single["kind"]): string => code.expect(value, kind, CAUSES.refused).parts[0];
  switch (field.kind) {
    case "number":
    case "integer":
      demand(inRange(field, partOf("number")));
      return [field.kind === "number" ? partOf("number") : integerCode(code, value)];
    case "boolean":
      return [code.temp(pick(partOf("boolean"), "1", "0"))];
    case "string":
      return [partOf("string")];
    case "enum": {
      const [text, options] = [partOf("string"), field.rules.options ?? []];
      const fixed = code.constantText(value);
      demand(fixed === undefined ? `${code.constant(options)}.includes(${text})` : String(options.includes(fixed)));
      return [text];
    }
    case "vec3": {
      const uniform = field.rules.uniform === true;
      const axes =
        uniform && value.kind === "number" ? new Array(3).fill(value.parts[0]) : axesOf(code, value, uniform);
      demand(and(...axes.map(isFiniteNumber)));
      return axes;
    }
    case "entity":
      return [value.kind === "nil" ? "0" : code.temp(`${idsOf(code)}[${partOf("entity")}]`)];
    default:
      return code.leave(CAUSES.kept);
  }
}

/** Whether a handler would hear that this field now has this value. */
function isHeard(code: Translation, store: Store, slot: string, field: FieldInfo, value: string): string {
  const name = code.constant(store);
  const watched = code.layout(() => store.watched);
  const mask = `${code.constant(watched)}[${slot}]`;
  // Short of sig_changed, which watches every field, all that listens to health is sig_died.
  const matters = store.type === Health ? `(${mask} === -1 || ${value} === 0)` : TRUE;
  const byOwn = watched ? and(`(${mask} & ${field.bit}) !== 0`, matters) : FALSE;
  if (!store.signals) code.assume(`${name}.signals === undefined`);
  return or(store.signals ? code.input(`${name}.signals.sig_changed.active`) : FALSE, byOwn);
}

/** Stamps are not taken back after an exit: the interpreter follows the same path, and so makes them too. */
function storeLane(
  code: Translation,
  store: Store,
  slot: string,
  [lane, field]: [Lane, FieldInfo],
  value: string,
): void {
  const wrote = code.hoist(store, () => {
    const flag = code.temp("0");
    code.epilogue.push(`${code.constant(store)}.writes += ${flag};`);
    return flag;
  });
  const stamps = code.layout(() => store.changedAt);
  const heard = isHeard(code, store, slot, field, value);
  const differs = `${value} !== ${peek(code, lane, slot)}`;
  code.emit(`if (${stamps || heard !== FALSE ? differs : `${wrote} === 0 && ${differs}`}) {`);
  code.leaveIf(heard, CAUSES.heard);
  if (stamps)
    code.emit(`${code.constant(stamps)}[${slot}] = ${code.input(`${code.constant(code.world)}.changeClock`)};`);
  code.emit(`${wrote} = 1; }`);
  put(code, lane, slot, value);
}

function withClampedGauges(
  code: Translation,
  store: Store,
  slot: string,
  writes: Map<Lane, [FieldInfo, string]>,
): void {
  const given = new Map(writes);
  const next = (lane: Lane): string => given.get(lane)?.[1] ?? peek(code, lane, slot);
  for (const { index, limit } of store.type.gauges) {
    const [[level, field]] = lanesOf(code, store, store.type.stored[index]);
    const [[full]] = lanesOf(code, store, limit);
    const [value, most] = [code.temp(next(level)), code.temp(next(full))];
    // Math.min and Math.max are slow, for the sake of -0 and NaN, and most values are in range.
    const clamped = pick(`${value} > 0 && ${value} < ${most}`, value, `Math.min(Math.max(${value}, 0), ${most})`);
    writes.set(level, [field, code.temp(clamped)]);
  }
}

export function writeField(code: Translation, store: Store, slot: string, field: FieldInfo, value: Operand): void {
  if (field.rules.parse) code.leave(memberCause(field.label));
  code.assume(`${code.constant(store)}.validate === ${code.constant(store.validate)}`);
  if (store.validate) code.leave(CAUSES.validated);
  forEachKind(code, value, (single) => {
    const values = checked(code, field, single);
    const writes = new Map<Lane, [FieldInfo, string]>();
    for (const [i, [lane, stored]] of lanesOf(code, store, field).entries()) writes.set(lane, [stored, values[i]]);
    withClampedGauges(code, store, slot, writes);
    for (const [lane, [stored, next]] of writes) storeLane(code, store, slot, [lane, stored], next);
  });
}
