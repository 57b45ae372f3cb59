import { defineComponent } from "../core/schema/component.js";
import { field } from "../core/schema/field.js";
import { Vec3 } from "../core/values/vec3.js";
import { fieldPlaces, memoryField, optionalNumber, optionalVector } from "./fields.js";

export const JOINT_KINDS = ["fixed", "hinge", "slider", "ball", "rope", "spring"] as const;

export type JointKind = (typeof JOINT_KINDS)[number];

export const Joint = defineComponent("joint", {
  fields: {
    kind: field.enum(JOINT_KINDS, "fixed", { doc: "What it leaves free." }),
    other: field.entity({ doc: "With none, the parent's body, or else the world." }),
    anchor: field.vec3(new Vec3(), { doc: "Where it is fastened, in local space." }),
    otherAnchor: optionalVector("The same on the other."),
    axis: field.vec3(new Vec3(0, 1, 0), { doc: "Of a hinge or slider, in local space." }),
    min: optionalNumber("Degrees or metres from where it was joined."),
    max: optionalNumber("Likewise."),
    length: optionalNumber("Of a rope or spring. With none, as they stood.", 0),
    stiffness: optionalNumber("N a metre, or N·m a radian. A spring has 100.", 0),
    damping: optionalNumber("The same, against speed. A spring has 1.", 0),
    motorSpeed: optionalNumber("Degrees or metres a second."),
    motorForce: optionalNumber("The motor's most N·m or N.", 0),
    breakForce: optionalNumber("Newtons.", 0),
    memory: memoryField(10),
  },
  signals: { sig_broken: [] },
  docs: {
    "": "Joins a body to another.",
    sig_broken: "Fires when the force passes breakForce. The component is then removed.",
  },
});

/** @internal */
export const JOINT = fieldPlaces(Joint);
