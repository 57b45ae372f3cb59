import { colorField } from "../../components/color.js";
import { Transform } from "../../components/transform.js";
import { defineComponent } from "../../core/schema/component.js";
import { field } from "../../core/schema/field.js";

export const LIGHT_KINDS = ["point", "spot", "directional", "ambient"] as const;

export const Light = defineComponent("light", {
  fields: {
    kind: field.enum(LIGHT_KINDS, "point", { doc: "The last two replace the default sun and sky." }),
    color: colorField("white", "As in render."),
    intensity: field.number(1, { min: 0, doc: "1 is daylight." }),
    range: field.number(10, { min: 0, doc: "In metres." }),
  },
  requires: [Transform],
  docs: { "": "A light. A spot or directional one shines forward." },
});
