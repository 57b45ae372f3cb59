import { colorField, parsePaint } from "../../components/color.js";
import { NO_SLOT } from "../../core/entities/entity-table.js";
import { messageOf } from "../../core/errors.js";
import { checkVec3 } from "../../core/schema/check.js";
import { defineComponent } from "../../core/schema/component.js";
import { Field, field } from "../../core/schema/field.js";
import { ACTIVE } from "../../core/storage/masks.js";
import { locate } from "../../core/storage/view.js";
import { Vec3, type Vec3Like } from "../../core/values/vec3.js";
import { type World, worldOf } from "../../core/world.js";
import { displayOf } from "../display.js";

export const ANCHORS = [
  "auto",
  "topLeft",
  "top",
  "topRight",
  "left",
  "center",
  "right",
  "bottomLeft",
  "bottom",
  "bottomRight",
] as const;

const size = (initial: number, doc: string) => field.number(initial, { min: 0, doc });

/** A vector that may also be written as {x, y}. */
function parseOffset(value: unknown): Vec3 {
  try {
    return checkVec3("", Array.isArray(value) && value.length === 2 ? [...value, 0] : value);
  } catch (error) {
    throw new Error(`must be {x, y} or a vector${/, got .*/.exec(messageOf(error))?.[0] ?? ""}`);
  }
}

export const Ui = defineComponent("ui", {
  fields: {
    text: field.string("", { doc: "Never markup." }),
    image: field.string("", { doc: "An image file." }),
    color: colorField("", "Of the text; in a box that holds nothing, of its bar.", parsePaint),
    background: colorField("", 'It may have an alpha: "#0008".', parsePaint),
    textSize: size(24, "The window's shorter side is 720."),
    width: size(0, "0 fits the content."),
    height: size(0, "Likewise."),
    anchor: field.enum(ANCHORS, "auto", { doc: "Its place in the parent. auto follows the parent's layout." }),
    offset: new Field<Vec3, Vec3Like | readonly [number, number]>("vec3", new Vec3(), {
      parse: parseOffset,
      doc: "Right and down.",
    }),
    layout: field.enum(["column", "row"], "column", { doc: "Of its children." }),
    gap: size(8, "Between children."),
    padding: size(0, "Around them."),
    fill: field.number(1, { min: 0, max: 1, doc: "How much is painted, from the left." }),
    button: field.boolean(false, { doc: "Takes clicks, taps and keys." }),
    visible: field.boolean(true, { doc: "Its children's too." }),
  },
  signals: { sig_pressed: [] },
  methods: {
    press(self): boolean {
      const world = worldOf(self);
      const { store, slot } = locate(self);
      const refusal = !self.button ? "is no button; set button = true" : isShown(world, slot) ? "" : "is not shown";
      if (refusal) displayOf(world).warnOnce(`press did nothing: ${world.roster.describe(slot)} ${refusal}`);
      else store.emit(slot, "sig_pressed", []);
      return !refusal;
    },
  },
  docs: {
    "": "A box on the screen, inside its parent's.",
    press: "() Presses a button that is shown, as a player would.",
    sig_pressed: "Also while paused.",
  },
});

/** Whether the box at `slot` is on the screen. */
export function isShown(world: World, slot: number): boolean {
  for (let at = slot; at !== NO_SLOT; at = world.hierarchy.parentOf(at)) {
    if (world.tryGet(world.entityAt(at), Ui)?.visible === false) return false;
  }
  return world.masks.is(slot, ACTIVE);
}
