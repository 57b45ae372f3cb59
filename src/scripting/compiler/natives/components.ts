// The methods of the built-in components that only change fields. Follows src/components.
import { Health } from "../../../components/health.js";
import { DEGREES } from "../../../components/pose.js";
import { Transform } from "../../../components/transform.js";
import type { FieldInfo } from "../../../core/schema/component.js";
import type { Store } from "../../../core/storage/store.js";
import type { Value } from "../../../lua/values.js";
import { checkNotDestroyed, hasComponent } from "../access/entities.js";
import { readField, writeField } from "../access/fields.js";
import { type Axes, axesOf } from "../access/vectors.js";
import { CAUSES, memberCause } from "../causes.js";
import { and, FALSE, isFiniteNumber, not, or, pick, TRUE } from "../emit/expressions.js";
import { forEachKind, orNil, split } from "../emit/join.js";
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
  return args.length === 1 ? args[0] : code.leave(args.length === 0 ? CAUSES.error : CAUSES.extraArguments);
}

function vectorArgument(self: Self, args: readonly Operand[]): Axes {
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

/** Whether a negative zero stays one through a `Pose` depends on the scale and the rotation. */
function checkNoNegativeZero(code: Translation, axes: Axes, use: string): void {
  code.leaveIf(or(...axes.map((axis) => `Object.is(${axis}, -0)`)), memberCause(`${use} with a negative zero`));
}

/** The position in the world, of an entity with no parent. */
function rootPosition(self: Self, use: string): Axes {
  const { code, slot } = self;
  const hasParent = `${code.constant(code.world.roster)}.recordAt(${slot})?.parent !== undefined`;
  code.leaveIf(hasParent, memberCause(`${use} with a child`));
  const axes = self.read("position").slice(0, 3);
  checkNoNegativeZero(code, axes, use);
  return axes;
}

function targetOfLook(self: Self, args: readonly Operand[]): Axes {
  const { code, store } = self;
  if (args.length !== 1) return vectorArgument(self, args);
  const pointOf = (target: Single): Single => {
    if (target.kind !== "entity") return vector(axesOf(code, target), FALSE);
    code.leaveIf(not(hasComponent(code, target.parts[0], store)), CAUSES.error);
    return vector(rootPosition(new Self(code, store, target.parts[0]), "lookAt"), FALSE);
  };
  return (split(code, args[0], pointOf) as Single).parts;
}

function lookAt(self: Self, args: readonly Operand[]): void {
  const { code } = self;
  const [to, from] = [targetOfLook(self, args), rootPosition(self, "lookAt")];
  const way = from.map((part, axis) => code.temp(`${to[axis]} - ${part}`));
  code.leaveIf(not(and(...way.map(isFiniteNumber))), CAUSES.error);
  checkNoNegativeZero(code, way, "lookAt");
  const [x, y, z] = way;
  const turn = (): Operand => {
    const level = code.temp(`Math.hypot(${x}, ${z})`);
    const pitch = code.temp(`0 - Math.atan2(${y}, ${level}) * ${DEGREES}`);
    const yaw = code.temp(pick(`${level} === 0`, self.read("rotation")[1], `Math.atan2(${x}, ${z}) * ${DEGREES}`));
    self.write("rotation", vector([pitch, yaw, "0"], FALSE));
    return NIL;
  };
  orNil(code, or(...way.map((part) => `${part} !== 0`)), turn);
}

const TRANSFORM_METHODS: Readonly<Record<string, Method>> = {
  setX: (self, args) => self.write("x", only(self, args)),
  setY: (self, args) => self.write("y", only(self, args)),
  setZ: (self, args) => self.write("z", only(self, args)),
  setPosition: (self, args) => self.write("position", vector(vectorArgument(self, args), FALSE)),
  lookAt,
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

export function worldPosition(code: Translation, store: Store, slot: string, name: string): Operand | undefined {
  if (store.type !== Transform || name !== "worldPosition") return undefined;
  return vector(rootPosition(new Self(code, store, slot), "worldPosition"), FALSE);
}
