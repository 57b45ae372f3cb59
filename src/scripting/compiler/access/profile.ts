// The kinds of value met in one variable or at one read. Code is made for those alone, and made again for a new one.
import { LUA_TBOOLEAN, LUA_TLNGSTR, LUA_TNIL, LUA_TNUMFLT, LUA_TNUMINT, LUA_TTABLE, Table } from "#fengari";
import { copy, textOf, type Value } from "../../../lua/values.js";
import { ComponentHandle } from "../../components/component.js";
import { EntityHandle } from "../../entity.js";
import { Vec3Handle } from "../../vec3.js";
import { CAUSES } from "../causes.js";
import type { Emitter } from "../emit/emitter.js";
import { FALSE, TRUE } from "../emit/expressions.js";
import { type Choice, choose } from "../emit/join.js";
import * as make from "../emit/operand.js";
import { type Operand, type Shape, type Single, VARIES, widened } from "../emit/operand.js";
import { LONGEST_STRING } from "./strings.js";

/** Past this many different tables or functions, they are no longer told apart. */
const MOST_KNOWN = 12;

function sample(cell: Value): Single {
  const { value } = cell;
  if (cell.ttisnil()) return make.NIL;
  if (cell.ttisboolean()) return make.boolean(VARIES);
  if (cell.ttisnumber()) return make.number(VARIES, String(cell.ttisinteger()));
  if (cell.ttisstring()) return isOpaque(cell) ? make.OPAQUE : make.string(VARIES);
  if (value instanceof Vec3Handle) return make.vector([VARIES, VARIES, VARIES], VARIES);
  if (isDead(value)) return { kind: "dead", parts: [] };
  if (value instanceof EntityHandle) return make.entity(VARIES);
  return value instanceof ComponentHandle ? make.component(value.store, VARIES) : make.known(value);
}

function isDead(value: unknown): boolean {
  return (value instanceof EntityHandle || value instanceof ComponentHandle) && value.record.death !== undefined;
}

function isOpaque({ type, value }: Value): boolean {
  if (type === LUA_TLNGSTR) return value.tsslen() > LONGEST_STRING;
  if (type === LUA_TNIL || type === LUA_TBOOLEAN || typeof value === "number" || type === LUA_TTABLE) return false;
  return !(value instanceof Vec3Handle || value instanceof EntityHandle || value instanceof ComponentHandle);
}

export class Profile {
  shape: Shape = [];

  /** Takes values that are likely to be met. A few tables are each known by themselves. */
  seed(cells: readonly Value[]): void {
    for (const cell of cells) this.add(sample(cell), MOST_KNOWN);
  }

  /** Takes a value that the code was not made for. A table that was not foreseen will not be the last. */
  learn(cell: Value): void {
    this.add(sample(cell), cell.ttistable() ? 0 : MOST_KNOWN);
  }

  /** Makes room for what compiled code writes, and returns whether there was none. */
  admit({ kind, parts }: Single): boolean {
    const { shape } = this;
    this.add({ kind, parts: parts.map((part, i) => (kind === "number" && i === 1 ? part : VARIES)) }, 0);
    return shape !== this.shape;
  }

  private add(single: Single, mostKnown: number): void {
    const isTable = single.of instanceof Table;
    const general = isTable ? make.table(VARIES) : make.OPAQUE;
    if (single.kind !== "known") this.shape = widened(this.shape, single);
    else if (!this.shape.some(({ kind, of }) => of === single.of || kind === general.kind)) {
      const isRival = ({ kind, of }: Single): boolean => kind === "known" && of instanceof Table === isTable;
      const crowded = this.shape.filter(isRival).length >= mostKnown;
      this.shape = crowded ? [...this.shape.filter((other) => !isRival(other)), general] : [...this.shape, single];
    }
  }
}

function reader(code: Emitter, cell: string, single: Single): Choice<Operand> {
  const [type, value] = [`${cell}.type`, `${cell}.value`];
  const isA = (handleClass: object): string => `${value} instanceof ${code.constant(handleClass)}`;
  const alive = `${value}.record.death === undefined`;
  const slot = (): string => code.temp(`${value}.record.slot | 0`);
  switch (single.kind) {
    case "nil":
      return [`${type} === ${LUA_TNIL}`, () => single];
    case "boolean":
      return [`${type} === ${LUA_TBOOLEAN}`, () => make.boolean(code.temp(`${value} !== false`))];
    case "number": {
      const [isInteger, isFloat] = [`${type} === ${LUA_TNUMINT}`, `${type} === ${LUA_TNUMFLT}`];
      if (single.parts[1] === TRUE) return [isInteger, () => make.integer(code.temp(`${value} | 0`))];
      if (single.parts[1] === FALSE) return [isFloat, () => make.float(code.temp(`+${value}`))];
      return [`${isFloat} || ${isInteger}`, () => make.number(code.temp(`+${value}`), code.temp(isInteger))];
    }
    case "string": {
      const test = `${type} === ${LUA_TLNGSTR} && ${value}.tsslen() <= ${LONGEST_STRING}`;
      return [test, () => make.string(code.temp(`${value}.text ?? ${code.call(textOf, cell)}`))];
    }
    case "vector": {
      const axes = (): string[] => ["x", "y", "z"].map((axis) => code.temp(`+${value}.vector.${axis}`));
      return [isA(Vec3Handle), () => make.vector(axes(), FALSE)];
    }
    case "entity":
      return [`${isA(EntityHandle)} && ${alive}`, () => make.entity(slot())];
    case "component": {
      const test = `${isA(ComponentHandle)} && ${value}.store === ${code.constant(single.of)} && ${alive}`;
      return [test, () => make.component(single.of as object, slot())];
    }
    case "dead":
      return [code.call(isDead, value), () => single];
    case "table":
      return [`${type} === ${LUA_TTABLE}`, () => make.table(code.temp(value))];
    case "known":
      return [`${value} === ${code.constant(single.of)}`, () => single];
    default:
      return [code.call(isOpaque, cell), () => single];
  }
}

/** The operand for the Lua value in the variable `cell`. */
export function decode(code: Emitter, cell: string, profile: Profile): Operand {
  const opaqueLast = [...profile.shape].sort((a, b) => Number(a.kind === "opaque") - Number(b.kind === "opaque"));
  // A copy, since the exit may take back the write that put the value there.
  const unforeseen = (): never => code.leave(CAUSES.unsteady, (met) => profile.learn(met), code.call(copy, cell));
  return choose(code, ...opaqueLast.map((single) => reader(code, cell, single)), [TRUE, unforeseen]);
}
