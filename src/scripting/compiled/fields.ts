// A component's fields, straight from their columns, with the checks of schema/check.ts and the bookkeeping of Store.
// A write that someone must hear of goes the general way.

import { Health } from "../../components/health.js";
import type { FieldInfo } from "../../core/schema/component.js";
import type { Store } from "../../core/storage/store.js";
import { interned } from "../../core/values/interned.js";
import {
  type Atom,
  and,
  FALSE,
  isFiniteNumber,
  literal,
  not,
  or,
  pick,
  TRUE,
} from "../../lua/compiler/emit/expressions.js";
import { boolean, float, integer, likely, type Operand, value } from "../../lua/compiler/emit/operand.js";
import { asDouble, asWhole } from "../../lua/compiler/operations/numbers.js";
import type { Translation } from "../../lua/compiler/translation.js";
import * as Type from "../../lua/compiler/types.js";
import { textOf } from "../../lua/values.js";
import { bridgeOf } from "./bridge-of.js";
import { asOptionalEntity, entityOrNil } from "./entities.js";
import { asText, textAt } from "./text.js";
import { axesOf, vectorOf } from "./vectors.js";

const MAX_OPTIONS_COMPARED = 8;

/** One array of a column, with the stored field that it belongs to. */
interface Lane {
  readonly array: Atom;
  readonly field: FieldInfo;
}

function lanesOf(code: Translation, store: Store, field: FieldInfo): Lane[] {
  if (field.parts) return field.parts.flatMap((part) => lanesOf(code, store, part));
  const column = code.assume(() => store.columns[field.index]);
  const names = column.holds === "vectors" ? (["floats", "floatsY", "floatsZ"] as const) : [column.holds];
  return names.map((name) => ({ array: code.constant(code.assume(() => column[name])), field }));
}

/** What a lane holds is a fact until the lane is written, at whatever slot. */
function heldIn(code: Translation, array: Atom, slot: Atom): Atom {
  return code.fact(`lane ${array} ${slot}`, () => code.temp(`${array}[${slot}]`));
}

function storeIn(code: Translation, array: Atom, slot: Atom, next: Atom): void {
  code.emit(`${array}[${slot}] = ${next};`);
  code.state.forget(`lane ${array} `);
  code.fact(`lane ${array} ${slot}`, () => next);
}

export function readField(code: Translation, store: Store, slot: Atom, field: FieldInfo): Operand | undefined {
  const bridge = bridgeOf(code);
  if (field.kind === "custom") return undefined;
  if (field.kind === "table") {
    // The first read makes the Lua table, which may fail.
    const [{ array }] = lanesOf(code, store, field);
    code.guard(`${array}[${slot}].bridge === ${code.constant(bridge)}`);
    // A reload must hear of each table that it is handed.
    code.prologue.guard(`${code.constant(bridge.ownership)}.trial === undefined`);
    return value(code.temp(`${array}[${slot}].value`));
  }
  const held = lanesOf(code, store, field).map(({ array }) => heldIn(code, array, slot));
  if (field.kind === "number") return float(held[0]);
  if (field.kind === "integer") return integer(held[0]);
  if (field.kind === "boolean") return boolean(code.temp(`${held[0]} !== 0`));
  if (field.kind === "vec3") return vectorOf(code, held, field.label);
  if (field.kind === "entity") return entityOrNil(code, `${code.constant(bridge.world.table)}.slotOf(${held[0]})`);
  return textAt(code, held[0]);
}

function inRange({ min, max }: FieldInfo, n: string): string {
  if (min === -Number.MAX_VALUE && max === Number.MAX_VALUE) return isFiniteNumber(n);
  return `${n} >= ${literal(min)} && ${n} <= ${literal(max)}`;
}

/** What goes in each lane. */
function checked(code: Translation, field: FieldInfo, operand: Operand, met: number): readonly Atom[] | undefined {
  switch (field.kind) {
    case "number":
    case "integer": {
      const n = field.kind === "number" ? asDouble(code, operand) : asWhole(code, operand);
      code.guard(inRange(field, n));
      return [n];
    }
    case "boolean":
      code.guard(operand.types === Type.BOOLEAN ? TRUE : `typeof ${code.box(operand)} === "boolean"`);
      return [code.temp(pick(code.box(operand), "1", "0"))];
    case "string":
      return [asText(code, operand)];
    case "enum": {
      const [given, { options = [] }] = [asText(code, operand), field.rules];
      code.guard(
        typeof operand.known === "string"
          ? String(options.includes(textOf(operand.known)))
          : options.length <= MAX_OPTIONS_COMPARED
            ? or(...options.map((option) => `${given} === ${code.constant(interned(option))}`))
            : `${code.constant(options)}.includes(${given})`,
      );
      return [given];
    }
    case "vec3": {
      const uniform = field.rules.uniform === true;
      const isSize = uniform && Type.within(likely(operand, met), Type.DOUBLE);
      const axes = isSize ? new Array(3).fill(asDouble(code, operand)) : axesOf(code, operand, met, uniform);
      if (axes) code.guard(isFiniteNumber(code.temp(axes.join(" + "))));
      return axes;
    }
    case "entity": {
      const slot = asOptionalEntity(code, operand);
      return slot && [code.temp(`${slot} < 0 ? 0 : ${code.constant(bridgeOf(code).world.table)}.ids[${slot}]`)];
    }
    default:
      return undefined;
  }
}

/** Whether a handler would hear that this field now has this value. Follows `Store.isWatched`. */
function isHeard(code: Translation, store: Store, slot: Atom, field: FieldInfo, next: Atom): string {
  const [watched, signals] = [code.assume(() => store.watched), code.assume(() => store.signals)];
  const listensTo = (fields: number): string =>
    watched ? `(${code.constant(watched)}[${slot}] & ${fields}) !== 0` : FALSE;
  // Short of what watches every field, all that listens to health is sig_died.
  const matters = store.type === Health ? or(`${next} === 0`, listensTo(1 << 30)) : TRUE;
  return or(and(listensTo(field.bit), matters), signals ? `${code.constant(signals.sig_changed)}.active` : FALSE);
}

function withClampedGauges(code: Translation, store: Store, slot: Atom, writes: Map<Atom, [FieldInfo, Atom]>): void {
  const given = new Map(writes);
  const next = ({ array }: Lane): Atom => given.get(array)?.[1] ?? heldIn(code, array, slot);
  for (const { index, limit } of store.type.gauges) {
    const [[level], [full]] = [lanesOf(code, store, store.type.stored[index]), lanesOf(code, store, limit)];
    const [n, most] = [next(level), next(full)];
    // Math.min and Math.max are slow, for the sake of -0 and NaN, and most values are in range.
    writes.set(level.array, [
      level.field,
      code.temp(pick(`${n} > 0 && ${n} < ${most}`, n, `Math.min(Math.max(${n}, 0), ${most})`)),
    ]);
  }
}

/** `met` are the types that the operand has had. Returns false if it declines. */
export function writeField(
  code: Translation,
  store: Store,
  slot: Atom,
  field: FieldInfo,
  operand: Operand,
  met: number,
): boolean {
  if (field.rules.parse || field.rules.readOnly || code.assume(() => store.validate)) return false;
  const values = checked(code, field, operand, met);
  if (values === undefined) return false;
  const writes = new Map(
    lanesOf(code, store, field).map(({ array, field }, i): [Atom, [FieldInfo, Atom]] => [array, [field, values[i]]]),
  );
  withClampedGauges(code, store, slot, writes);
  const changes = [...writes].map(([array, [, next]]) => `${next} !== ${heldIn(code, array, slot)}`);
  const name = code.constant(store);
  const heard = [...writes.values()].map(([stored, next], i) =>
    and(isHeard(code, store, slot, stored, next), changes[i]),
  );
  code.guard(not(or(...heard)));
  if (code.assume(() => store.log)) code.emit(`if (${or(...changes)}) ${name}.markChanged(${slot});`);
  else {
    // Only that it goes up matters, so the first change is enough.
    const untouched = code.prologue.hoist(store, () => code.variable(TRUE));
    code.emit(`if (${untouched} && ${or(...changes)}) { ${name}.writes++; ${untouched} = false; }`);
  }
  for (const [array, [, next]] of writes) storeIn(code, array, slot, next);
  return true;
}
