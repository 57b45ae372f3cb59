import { Render } from "../../components/render.js";
import { defineComponent } from "../../core/schema/component.js";
import { field } from "../../core/schema/field.js";

export const Animation = defineComponent("animation", {
  fields: {
    clip: field.string("", { doc: 'Its name; "" is the first.' }),
    speed: field.number(1, { doc: "Against game time." }),
    loop: field.boolean(true, { doc: "Else it holds its end." }),
  },
  requires: [Render],
  docs: { "": "Plays a clip of render's glTF file. Colliders stay." },
});
