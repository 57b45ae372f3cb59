import { colorField, parsePaint } from "../../components/color.js";
import { Transform } from "../../components/transform.js";
import { defineComponent } from "../../core/schema/component.js";
import { field } from "../../core/schema/field.js";
import { Vec3 } from "../../core/values/vec3.js";

export const Label = defineComponent("label", {
  fields: {
    text: field.string("", { doc: "Never markup." }),
    color: colorField("white", "As in ui.", parsePaint),
    offset: field.vec3(new Vec3(0, 1, 0), { doc: "In metres." }),
  },
  requires: [Transform],
  docs: { "": "Words over an entity." },
});
