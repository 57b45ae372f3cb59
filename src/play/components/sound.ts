import { defineComponent } from "../../core/schema/component.js";
import { Field, field } from "../../core/schema/field.js";
import { parseSoundFile } from "../sounds.js";

export const Sound = defineComponent("sound", {
  fields: {
    file: new Field<string, string, string[]>("string", "", {
      parse: (file) => (file === "" ? file : parseSoundFile(file)),
      doc: "WAV, OGG or MP3.",
    }),
    volume: field.number(1, { min: 0, doc: "1 is as recorded." }),
    loop: field.boolean(false, { doc: "For music." }),
    playing: field.boolean(true, { doc: "Switching it on starts afresh. Only you switch it off." }),
  },
  docs: { "": "A sound, heard from the entity's transform if it has one." },
});
