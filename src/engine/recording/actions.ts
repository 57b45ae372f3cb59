// What a player can do to a world. Live play and a replay both come through here, between two ticks.
import { EcsError } from "../../core/errors.js";
import { checkValues, writableField } from "../../core/schema/check.js";
import { Vec3 } from "../../core/values/vec3.js";
import { keyName } from "../../scripting/input.js";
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
  | EditAction;

/** Throws an EcsError, having changed nothing, if the action is refused. Otherwise returns what carries it out. */
export function prepare(runtime: Runtime, action: Action): () => void {
  const { input } = runtime;
  if (runtime.stopped) throw new EcsError("the script has ended");
  if (action.type === "edit") return prepareEdit(runtime, action);
  if (action.type === "click") return () => input.click(action.id ?? undefined, new Vec3(...action.point));
  const key = keyName(action.key);
  return () => input[action.type](key);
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
