import { checkNumber } from "../core/schema/check.js";
import { defineComponent } from "../core/schema/component.js";
import { Field, field } from "../core/schema/field.js";
import { locate } from "../core/storage/view.js";
import { Vec3 } from "../core/values/vec3.js";
import { Collision, SIMULATION } from "./collision.js";
import { fieldPlaces, memoryField } from "./fields.js";

export const Character = defineComponent("character", {
  fields: {
    walk: field.vec3(new Vec3(), {
      doc: "The velocity it wants in the world, until changed. Y counts only without gravity.",
    }),
    stepHeight: field.number(0.35, { min: 0, doc: "The highest step it walks up." }),
    maxSlope: field.number(45, { min: 0, max: 90, doc: "Degrees. It slides down anything steeper." }),
    grounded: new Field("boolean", false, { readOnly: true, doc: "Whether it stands. Read-only." }) as ReturnType<
      typeof field.boolean
    >,
    ground: new Field("entity", null, { readOnly: true, doc: "What it stands on. Read-only." }) as ReturnType<
      typeof field.entity
    >,
    memory: memoryField(16),
  },
  signals: { sig_landed: ["speed:number"] },
  methods: {
    jump(self, speed: number): void {
      const checked = checkNumber("the speed of jump", speed, 0);
      const { store, slot } = locate(self);
      store.world.context.tryGet(SIMULATION)?.jump(slot, checked);
    },
  },
  requires: [Collision],
  docs: {
    "": "Walks, falls and rides platforms, in the shape of its collision.",
    jump: "(speed: number) Sets its upward speed, also in the air.",
    sig_landed: "Fires with the speed of the fall.",
  },
});

/** @internal */
export const CHARACTER = fieldPlaces(Character);
