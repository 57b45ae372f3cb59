import { type Entity, NO_SLOT } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import { checkNumber } from "../core/schema/check.js";
import { defineComponent } from "../core/schema/component.js";
import { Field, field } from "../core/schema/field.js";
import type { View } from "../core/schema/infer.js";
import type { Store } from "../core/storage/store.js";
import { locate } from "../core/storage/view.js";
import { EntityRef } from "../core/values/data.js";
import { Vec3, type Vec3Like } from "../core/values/vec3.js";
import { VECTOR, type VectorArguments, vectorArgument } from "./arguments.js";
import { DEGREES, keepsAngles, Pose } from "./pose.js";

export const Transform = defineComponent("transform", {
  fields: {
    x: field.number(0, { doc: "Metres along X, from the parent if there is one." }),
    y: field.number(0, { doc: "Metres up, from the parent if there is one." }),
    z: field.number(0, { doc: "Metres along Z, from the parent if there is one." }),
    position: new Field("vec3", new Vec3(), {
      aliasOf: ["x", "y", "z"],
      doc: "x, y and z as one vector.",
    }) as ReturnType<typeof field.vec3>,
    rotation: field.vec3(new Vec3(), { doc: "Degrees about X, Y and Z: pitch, yaw and roll. Forward is +Z." }),
    scale: new Field<Vec3, Vec3Like | number, Readonly<Record<"x" | "y" | "z", Float64Array>>>("vec3", 1, {
      uniform: true,
      doc: "The size along each axis. One number sets all three.",
    }),
  },
  signals: { sig_moved: ["position:vec3"] },
  triggers: { sig_moved: { on: ["x", "y", "z"], emit: (self) => [self.position] } },
  computed: {
    worldPosition(self): Vec3 {
      const { store, slot } = locate(self);
      return new Pose().resolve(store, slot).position;
    },
    forward: (self): Vec3 => axisOf(self, new Vec3(0, 0, 1)),
    right: (self): Vec3 => axisOf(self, new Vec3(1, 0, 0)),
    up: (self): Vec3 => axisOf(self, new Vec3(0, 1, 0)),
  },
  marksEntities: true,
  methods: {
    setX(self, x: number): void {
      self.x = checkNumber("the argument of setX", x);
    },
    setY(self, y: number): void {
      self.y = checkNumber("the argument of setY", y);
    },
    setZ(self, z: number): void {
      self.z = checkNumber("the argument of setZ", z);
    },
    setPosition(self, ...position: VectorArguments): void {
      self.position = vectorArgument("setPosition", position);
    },
    translate(self, ...offset: VectorArguments): void {
      self.position = self.position.plus(vectorArgument("translate", offset));
    },
    toWorld(self, ...point: VectorArguments): Vec3 {
      const { store, slot } = locate(self);
      return new Pose().reset(vectorArgument("toWorld", point)).leave(store, slot).position;
    },
    toLocal(self, ...point: VectorArguments): Vec3 {
      const { store, slot } = locate(self);
      return new Pose().reset(vectorArgument("toLocal", point)).enter(store, slot).position;
    },
    lookAt(self, ...target: VectorArguments | [entity: Entity]): void {
      const { x, y, z } = directionTo(self, target);
      if (x === 0 && y === 0 && z === 0) return;
      const { atan2, hypot } = locate(self).store.world.maths;
      const level = hypot(x, z);
      const yaw = level === 0 ? self.rotation.y : atan2(x, z) * DEGREES;
      self.rotation = new Vec3(0 - atan2(y, level) * DEGREES, yaw, 0);
    },
  },
  docs: {
    "": "Where an entity is, how it is turned and how big it is. A child's is relative to its parent.",
    worldPosition: "The position in the world, through all parents. Read-only.",
    forward: "Its +Z in the world, of length 1. Read-only.",
    right: "Its +X, likewise.",
    up: "Its +Y, likewise.",
    toWorld: `${VECTOR} Where a child at that position would be.`,
    toLocal: `${VECTOR} The reverse.`,
    "toWorld()": "vec3",
    "toLocal()": "vec3",
    setX: "(x: number) Moves it along X only.",
    setY: "(y: number) Moves it along Y only.",
    setZ: "(z: number) Moves it along Z only.",
    setPosition: `${VECTOR} Puts it there. A body is teleported.`,
    translate: `${VECTOR} Moves it by that much.`,
    lookAt:
      "(x: number|vec3|table|Entity, y?: number, z?: number) Turns its +Z to a point in the world, or to an entity.",
    sig_moved: "Fires once for each change of position, whoever made it.",
  },
});

/** From a transform to lookAt's target, along the axes of its parent. */
function directionTo(self: View, target: readonly unknown[]): Vec3 {
  const { store, slot } = locate(self);
  const first = target[0] instanceof EntityRef ? target[0].entity : target[0];
  const isEntity = target.length === 1 && Number.isInteger(first);
  const point = isEntity ? positionOf(store, first as Entity) : vectorArgument("lookAt", target);
  const way = new Pose().reset(point.minus(new Pose().resolve(store, slot).position));
  const above = store.world.hierarchy.parentOf(slot);
  if (way.position.length() > 0 && !keepsAngles(store, above)) {
    return way
      .reset(point)
      .enter(store, above)
      .position.minus(new Pose().resolve(store, slot, above).position);
  }
  const parent = new Pose().resolve(store, above);
  way.turn(-parent.qx, -parent.qy, -parent.qz, parent.qw);
  return way.position;
}

/** Where its own `axis` points. Its parents may stretch and mirror that, but its own scale does not. */
function axisOf(self: View, axis: Vec3): Vec3 {
  const { store, slot } = locate(self);
  const { hierarchy } = store.world;
  const [way, own] = [new Pose().reset(axis), new Pose()];
  for (let at = slot; at !== NO_SLOT; at = hierarchy.parentOf(at)) {
    own.resolve(store, at, hierarchy.parentOf(at));
    if (at !== slot) way.stretch(own.scaleX, own.scaleY, own.scaleZ);
    way.turn(own.qx, own.qy, own.qz, own.qw);
  }
  return way.position.normalized();
}

function positionOf(transforms: Store, entity: Entity): Vec3 {
  const { world } = transforms;
  const slot = world.table.slotOf(entity);
  if (slot === NO_SLOT) {
    throw new EcsError(`lookAt takes a live entity, a vector or three numbers, got the number ${entity}`);
  }
  if (!transforms.has(slot)) {
    throw new EcsError(`lookAt cannot turn to ${world.roster.describe(slot)}, which has no transform`);
  }
  return new Pose().resolve(transforms, slot).position;
}
