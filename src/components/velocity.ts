import { defineComponent } from "../core/schema/component.js";
import { Field, field } from "../core/schema/field.js";
import { Vec3 } from "../core/values/vec3.js";
import { Transform } from "./transform.js";

export const Velocity = defineComponent("velocity", {
  fields: {
    x: field.number(0, { doc: "Metres a second along X." }),
    y: field.number(0, { doc: "Metres a second upward." }),
    z: field.number(0, { doc: "Metres a second along Z." }),
    vector: new Field("vec3", new Vec3(), {
      aliasOf: ["x", "y", "z"],
      unlisted: true,
      doc: "x, y and z as one vector.",
    }) as ReturnType<typeof field.vec3>,
  },
  requires: [Transform],
  docs: { "": "Moves the transform each tick. With a dynamic body, it is that body's velocity." },
});
