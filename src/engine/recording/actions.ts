// What a player can do to a world. Live play and a replay both come through here, between two ticks.
import { EcsError } from "../../core/errors.js";
import { checkValues, writableField } from "../../core/schema/check.js";
import { Vec3 } from "../../core/values/vec3.js";
import { isShown, Ui } from "../../play/components/ui.js";
import { axisName, keyName } from "../../play/keys.js";
import { decodeValue } from "../../snapshot/one-value.js";
import type { Runtime } from "../runtime.js";

export interface EditAction {
  type: "edit";
  entity: number;
  component: string;
  field: string;
  /** As a save writes values. */
  value: unknown;
}

export type Action =
  | { type: "press" | "release"; key: string }
  | { type: "click"; id: string | number | null; point: [number, number, number] }
  | { type: "point"; x: number; y: number; entity: number; point: [number, number, number] }
  | { type: "wheel"; amount: number }
  | { type: "axis"; axis: string; value: number }
  | { type: "button"; entity: number }
  | EditAction;

/** Throws an EcsError, having changed nothing, if the action is refused. Otherwise returns what carries it out. */
export function prepare(runtime: Runtime, action: Action): () => void {
  const { input } = runtime;
  if (runtime.stopped) throw new EcsError("the script has ended");
  switch (action.type) {
    case "edit":
      return prepareEdit(runtime, action);
    case "button":
      return prepareButton(runtime, action.entity);
    case "click":
      return () => input.click(action.id ?? undefined, new Vec3(...action.point));
    case "point":
      return () => input.point(action.point, action.entity, action.x, action.y);
    case "wheel":
      return () => input.scroll(action.amount);
    case "axis": {
      const axis = axisName(action.axis);
      return () => input.setAxis(axis, action.value);
    }
    default: {
      const key = keyName(action.key);
      return () => input[action.type](key);
    }
  }
}

function prepareButton({ world }: Runtime, entity: number): () => void {
  const ui = world.stores.holding(Ui) && world.tryGet(entity, Ui);
  if (!ui?.button || !isShown(world, world.slotOf(entity)))
    throw new EcsError(`entity ${entity} is no button on the screen`);
  return () => ui.press();
}

function prepareEdit({ world }: Runtime, { entity, component, field, value }: EditAction): () => void {
  const slot = world.slotOf(entity);
  const store = world.stores.get(component);
  if (!store.has(slot)) throw new EcsError(`${world.roster.describe(slot)} has no ${component}`);
  const { label } = writableField(store.type, field);
  const values = checkValues(store.type, { [field]: decodeValue(world, structuredClone(value), label) });
  store.validate?.(values, slot);
  return () => store.update(slot, values);
}
