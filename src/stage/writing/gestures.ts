import type { World } from "../../core/world.js";
import type { Action } from "../../engine/recording/actions.js";
import { keyName } from "../../play/keys.js";
import type { Gesture, Triple } from "../picture.js";

/** Adding zero turns -0, which JSON cannot keep, into 0. */
const plain = ([x, y, z]: Triple): Triple => [x + 0, y + 0, z + 0];

/** What a page saw its player do, as a recording keeps it. Throws an EcsError for a key that has no name. */
export function actionOf(world: World, gesture: Gesture): Action {
  switch (gesture.type) {
    case "key":
      return { type: gesture.down ? "press" : "release", key: keyName(gesture.key) };
    case "click": {
      const id = world.isAlive(gesture.entity) ? world.idOf(gesture.entity) : null;
      return { type: "click", id, point: plain(gesture.point) };
    }
    case "point":
      return { type: "point", x: gesture.x + 0, y: gesture.y + 0, entity: gesture.entity, point: plain(gesture.point) };
    case "wheel":
      return { type: "wheel", amount: gesture.amount + 0 };
    case "axis":
      return { type: "axis", axis: gesture.axis, value: gesture.value + 0 };
    case "button":
      return { type: "button", entity: gesture.entity };
  }
}
