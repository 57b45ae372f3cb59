import { checkNumber } from "../core/schema/check.js";
import { defineComponent } from "../core/schema/component.js";
import { Field, field } from "../core/schema/field.js";
import { locate } from "../core/storage/view.js";

export const Health = defineComponent("health", {
  fields: {
    max: field.number(100, { min: 0, doc: "The most health it can have." }),
    current: new Field("number", 100, {
      gaugeOf: "max",
      doc: "Starts at max, and stays between 0 and max.",
    }) as ReturnType<typeof field.number>,
  },
  signals: { sig_damaged: ["amount:number"], sig_died: [] },
  triggers: { sig_died: { on: ["current"], emit: (self) => (self.current === 0 ? [] : undefined) } },
  marksEntities: true,
  methods: {
    damage(self, amount: number): void {
      const lost = Math.min(checkNumber("the amount of damage", amount, 0), self.current);
      const { store, slot } = locate(self);
      store.update(slot, [undefined, self.current - lost], () => store.emit(slot, "sig_damaged", [lost]));
    },
    heal(self, amount: number): void {
      self.current = Math.min(self.current + checkNumber("the amount of heal", amount, 0), self.max);
    },
  },
  docs: {
    "": "Hit points. Reaching 0 does not destroy the entity: connect to sig_died for that.",
    damage: "(amount: number) Takes health away.",
    heal: "(amount: number) Gives health back, up to max.",
    sig_damaged: "Fires when damage takes any health, with how much was really lost.",
    sig_died: "Fires once when current reaches 0, after sig_damaged.",
  },
});
