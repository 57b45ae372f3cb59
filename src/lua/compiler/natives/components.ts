// The methods of the built-in components that only change fields. Follows src/components.
import { Health } from "../../../components/health.js";
import { Transform } from "../../../components/transform.js";
import type { FieldInfo } from "../../../core/schema/component.js";
import type { Store } from "../../../core/storage/store.js";
import type { Value } from "../../vm/values.js";
import { checkNotDestroyed } from "../access/entities.js";
import { readField, writeField } from "../access/fields.js";
import { axesOf } from "../access/vectors.js";
import { CAUSES, memberCause } from "../causes.js";
import { FALSE, not, or, pick, TRUE } from "../emit/expressions.js";
import { forEachKind } from "../emit/join.js";
import { boolean, float, known, NIL, type Operand, type Single, vector } from "../emit/operand.js";
import { numberParts } from "../operators/arithmetic.js";
import type { Translation } from "../translation.js";
import { makeVector } from "./vec3.js";

/** One entity's component, by field name. */
class Self {
  constructor(
    readonly code: Translation,
    readonly store: Store,
    readonly slot: string,
  ) {}

  read(name: string): readonly string[] {
    return (readField(this.code, this.store, this.slot, this.field(name)) as Single).parts;
  }

  write(name: string, value: Operand): void {
    writeField(this.code, this.store, this.slot, this.field(name), value);
  }

  private field(name: string): FieldInfo {
    return this.store.type.fieldsByName.get(name) as FieldInfo;
  }
}

type Method = (self: Self, args: readonly Operand[]) => void;

function only({ code }: Self, args: readonly Operand[]): Operand {
  return args.length === 1 ? args[0] : code.leave(CAUSES.error);
}

function vectorArgument(self: Self, args: readonly Operand[]): readonly string[] {
  return args.length === 3 ? args.map((arg) => numberParts(self.code, arg)[0]) : axesOf(self.code, only(self, args));
}

function amount(self: Self, args: readonly Operand[]): string {
  const [n] = numberParts(self.code, only(self, args));
  self.code.leaveIf(not(`${n} >= 0 && ${n} < Infinity`), CAUSES.error);
  return n;
}

function hearsDamage(store: Store, slot: number): boolean {
  return store.recordAt(slot)?.signals?.get("sig_damaged")?.active === true;
}

const TRANSFORM_METHODS: Readonly<Record<string, Method>> = {
  setX: (self, args) => self.write("x", only(self, args)),
  setY: (self, args) => self.write("y", only(self, args)),
  setZ: (self, args) => self.write("z", only(self, args)),
  setPosition: (self, args) => self.write("position", vector(vectorArgument(self, args), FALSE)),
  translate(self, args) {
    const [by, from] = [vectorArgument(self, args), self.read("position")];
    self.write(
      "position",
      makeVector(self.code, (axis) => `${from[axis]} + ${by[axis]}`),
    );
  },
};

const HEALTH_METHODS: Readonly<Record<string, Method>> = {
  damage(self, args) {
    const { code, store, slot } = self;
    const [taken, [current]] = [amount(self, args), self.read("current")];
    code.leaveIf(code.call(hearsDamage, code.constant(store), slot), CAUSES.heard);
    const lost = pick(`${taken} < ${current}`, taken, `Math.min(${taken}, ${current})`);
    self.write("current", float(code.temp(`${current} - ${lost}`)));
  },
  heal(self, args) {
    const healed = `Math.min(${self.read("current")[0]} + ${amount(self, args)}, ${self.read("max")[0]})`;
    self.write("current", float(self.code.temp(healed)));
  },
};

/** The function that `c:name(...)` calls. A method written in Lua is inlined as any function is. */
export function componentMethod(code: Translation, store: Store, name: string, fn: Value): Single {
  const methods = store.type === Transform ? TRANSFORM_METHODS : store.type === Health ? HEALTH_METHODS : {};
  if (name === "isValid" || Object.hasOwn(methods, name)) {
    code.methods.set(fn.value, (_, [receiver = NIL, ...args]) => {
      checkNotDestroyed(code);
      forEachKind(code, receiver, ({ kind, of, parts }) => {
        if (kind !== "component" || of !== store) code.leave(CAUSES.error);
        if (name !== "isValid") methods[name](new Self(code, store, parts[0]), args);
      });
      return name === "isValid" ? [boolean(TRUE)] : [];
    });
  }
  return known(fn.value);
}

/** `transform.worldPosition`, which for an entity with no parent is its position. */
export function worldPosition(code: Translation, store: Store, slot: string, name: string): Operand | undefined {
  if (store.type !== Transform || name !== "worldPosition") return undefined;
  const hasParent = `${code.constant(code.world.roster)}.recordAt(${slot})?.parent !== undefined`;
  code.leaveIf(hasParent, memberCause("the worldPosition of a child"));
  const axes = new Self(code, store, slot).read("position").slice(0, 3);
  // Whether a negative zero stays one depends on the scale and the rotation.
  code.leaveIf(or(...axes.map((axis) => `Object.is(${axis}, -0)`)), memberCause("worldPosition"));
  return vector(axes, FALSE);
}
