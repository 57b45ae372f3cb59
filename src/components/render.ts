import { defineComponent } from "../core/schema/component.js";
import { field } from "../core/schema/field.js";
import { colorField } from "./color.js";
import { MESH_FORMS } from "./shapes.js";
import { Transform } from "./transform.js";

export const Render = defineComponent("render", {
  fields: {
    mesh: field.string("cube", { doc: `${MESH_FORMS}.` }),
    texture: field.string("", { doc: 'An image file, or "" for none.' }),
    color: colorField("white", 'A CSS name, "#rrggbb", or red, green and blue from 0 to 1.'),
    visible: field.boolean(true, { doc: "Whether it is drawn." }),
    opacity: field.number(1, { min: 0, max: 1, doc: "Below 1, the pointer passes through." }),
  },
  requires: [Transform],
  docs: { "": "How the entity is drawn. It has no effect on the simulation." },
});
