// The methods of the built-in components that only change fields. Follows src/components.

import { Health } from "../../components/health.js";
import { DEGREES } from "../../components/pose.js";
import { Transform } from "../../components/transform.js";
import type { FieldInfo } from "../../core/schema/component.js";
import type { Store } from "../../core/storage/store.js";
import type { Intrinsic } from "../../lua/compiler/dialect.js";
import {
  type Atom,
  and,
  FALSE,
  isFiniteNumber,
  not,
  or,
  pick,
  TRUE,
  ZERO,
} from "../../lua/compiler/emit/expressions.js";
import { boolean, float, type Operand, VALUE } from "../../lua/compiler/emit/operand.js";
import { metAs } from "../../lua/compiler/intrinsics/math.js";
import { opened } from "../../lua/compiler/operations/attempt.js";
import { dispatch } from "../../lua/compiler/operations/dispatch.js";
import { asDouble } from "../../lua/compiler/operations/numbers.js";
import type { Translation } from "../../lua/compiler/translation.js";
import { ANY } from "../../lua/compiler/types.js";
import type { MemberTable } from "../components/component-members.js";
import { ENTITY, EntityHandle } from "../entity.js";
import { bridgeOf } from "./bridge-of.js";
import { asEntity, COMPONENT_SLOT, ENTITY_SLOT, hasComponent } from "./entities.js";
import { readField, writeField } from "./fields.js";
import { type Axes, axesIn, axesOf, vector, vectorOf } from "./vectors.js";

/** One entity's component, by field name. */
class Self {
  constructor(
    readonly code: Translation,
    readonly store: Store,
    readonly slot: Atom,
  ) {}

  read(name: string): Axes {
    return axesIn(readField(this.code, this.store, this.slot, this.field(name)) as Operand);
  }

  write(name: string, operand: Operand): boolean {
    return writeField(this.code, this.store, this.slot, this.field(name), operand, ANY);
  }

  private field(name: string): FieldInfo {
    return this.store.type.fieldsByName.get(name) as FieldInfo;
  }
}

/** Returns false if it declines. */
type Method = (self: Self, args: readonly Operand[]) => boolean;

function withVector(use: (self: Self, axes: Axes) => boolean): Method {
  return (self, args) => {
    const { code } = self;
    const axes =
      args.length === 3
        ? args.map((arg) => asDouble(code, arg))
        : args.length === 1 && axesOf(code, args[0], metAs(code, 1));
    return Boolean(axes && use(self, axes));
  };
}

function withAmount(use: (self: Self, amount: Atom) => boolean): Method {
  return (self, args) => {
    if (args.length !== 1) return false;
    const n = asDouble(self.code, args[0]);
    self.code.guard(`${n} >= 0 && ${n} < Infinity`);
    return use(self, n);
  };
}

/** Whether a negative zero stays one through a `Pose` depends on the scale and the rotation. */
function checkNoNegativeZero(code: Translation, axes: Axes): void {
  code.guard(not(or(...axes.map((axis) => `Object.is(${axis}, -0)`))));
}

/** The position in the world, of an entity with no parent. */
function rootPosition(self: Self): Axes {
  const { code, slot } = self;
  code.guard(`${code.constant(bridgeOf(code).world.roster)}.recordAt(${slot})?.parent === undefined`);
  const axes = self.read("position");
  checkNoNegativeZero(code, axes);
  return axes;
}

export function worldPosition(code: Translation, store: Store, slot: Atom): Operand | undefined {
  return store.type === Transform
    ? vectorOf(code, rootPosition(new Self(code, store, slot)), "transform.worldPosition")
    : undefined;
}

function turnTo(self: Self, to: Axes): boolean {
  const { code } = self;
  const { atan2, hypot } = code.vm.maths;
  const way = rootPosition(self).map((part, axis) => code.temp(`${to[axis]} - ${part}`));
  code.guard(and(...way.map(isFiniteNumber), or(...way.map((part) => `${part} !== 0`))));
  checkNoNegativeZero(code, way);
  const [x, y, z] = way;
  const level = code.temp(code.call(hypot, x, z));
  const pitch = code.temp(`0 - ${code.call(atan2, y, level)} * ${DEGREES}`);
  const yaw = code.temp(pick(`${level} === 0`, self.read("rotation")[1], `${code.call(atan2, x, z)} * ${DEGREES}`));
  return self.write("rotation", vectorOf(code, [pitch, yaw, ZERO]));
}

const setAxis =
  (name: string): Method =>
  (self, args) =>
    args.length === 1 && self.write(name, args[0]);

const TRANSFORM_METHODS: Readonly<Record<string, Method>> = {
  setX: setAxis("x"),
  setY: setAxis("y"),
  setZ: setAxis("z"),
  setPosition: withVector((self, axes) => self.write("position", vectorOf(self.code, axes))),
  translate: withVector((self, by) => {
    const from = self.read("position");
    return self.write(
      "position",
      vector(self.code, (axis) => `${from[axis]} + ${by[axis]}`),
    );
  }),
  lookAt(self, args) {
    const { code, store } = self;
    const [target] = args;
    if (args.length !== 1) return withVector(turnTo)(self, args);
    const toEntity = (slot: Atom | undefined): boolean => {
      code.guard(slot ? hasComponent(code, slot, store) : FALSE);
      return turnTo(self, rootPosition(new Self(code, store, slot as Atom)));
    };
    if (target.kind !== VALUE || target.known !== undefined) {
      const isEntity = (target.kind.required ?? target.kind) === ENTITY_SLOT || target.known instanceof EntityHandle;
      return isEntity ? toEntity(asEntity(code, target)) : withVector(turnTo)(self, args);
    }
    // The types that a call has met do not tell an entity from a vector.
    dispatch(code, [
      [
        `${code.box(target)}?.family === ${code.constant(ENTITY)}`,
        () => (toEntity(asEntity(code, target)) ? [] : undefined),
      ],
      [TRUE, () => (withVector(turnTo)(self, args) ? [] : undefined)],
    ]);
    return true;
  },
};

const HEALTH_METHODS: Readonly<Record<string, Method>> = {
  damage: withAmount((self, taken) => {
    const { code, store, slot } = self;
    const [current] = self.read("current");
    code.guard(not(`${code.constant(store)}.hears(${slot}, "sig_damaged")`));
    return self.write(
      "current",
      float(code.temp(`${current} - ${pick(`${taken} < ${current}`, taken, `Math.min(${taken}, ${current})`)}`)),
    );
  }),
  heal: withAmount((self, amount) =>
    self.write(
      "current",
      float(self.code.temp(`Math.min(${self.read("current")[0]} + ${amount}, ${self.read("max")[0]})`)),
    ),
  ),
};

/** The methods that need no call, of the component that has these members. */
export function componentMethods(members: MemberTable): [name: string, Intrinsic][] {
  const { store, bridge } = members;
  const methods = store.type === Transform ? TRANSFORM_METHODS : store.type === Health ? HEALTH_METHODS : {};
  const changing = Object.entries(methods).map(([name, method]): [string, Intrinsic] => [
    name,
    (code, [given, ...args]) => {
      const self = given && opened(code, given, members);
      if (self?.kind !== COMPONENT_SLOT || self.of !== members) return undefined;
      code.prologue.guard(`${code.constant(bridge.ownership)}.defining === undefined`);
      return method(new Self(code, store, self.parts[0]), args) ? [] : undefined;
    },
  ]);
  const isValid: Intrinsic = (_, args) =>
    args.length === 1 && args[0].kind === COMPONENT_SLOT && args[0].of === members ? [boolean(TRUE)] : undefined;
  return [...changing, ["isValid", isValid]];
}
