import { defineComponent } from "../core/schema/component.js";
import { Field, field } from "../core/schema/field.js";
import type { Vec3, Vec3Like } from "../core/values/vec3.js";
import { parseColor } from "./color.js";
import { MESH_FORMS } from "./shapes.js";
import { Transform } from "./transform.js";

export const Render = defineComponent("render", {
  fields: {
    mesh: field.string("cube", { doc: `${MESH_FORMS}.` }),
    texture: field.string("", { doc: 'An image file, or "" for none.' }),
    color: new Field<string | Vec3, string | Vec3Like, (string | Vec3)[]>("custom", "white", {
      parse: parseColor,
      luaType: "string|vec3|number[]",
      doc: 'A CSS name, "#rrggbb", or red, green and blue from 0 to 1.',
    }),
    visible: field.boolean(true, { doc: "Whether it is drawn." }),
  },
  requires: [Transform],
  docs: { "": "How the viewer draws the entity. It has no effect on the simulation." },
});
