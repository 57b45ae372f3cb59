// An action names its entity by number, and new code may number its entities otherwise. A landmark finds it again.
import type { Entity } from "../../core/entities/entity-table.js";
import type { World } from "../../core/world.js";
import type { Action } from "../../engine/recording/actions.js";
import { isShown, Ui } from "../../play/components/ui.js";

export interface Landmark {
  readonly id: string | undefined;
  /** For a button: what it said, and its place among those on the screen. */
  readonly button: { readonly text: string; readonly rank: number } | undefined;
}

/** Oldest first. */
function buttonsOf(world: World): { entity: Entity; text: string }[] {
  const store = world.stores.holding(Ui);
  return (store?.slots() ?? [])
    .filter((slot) => isShown(world, slot))
    .map((slot) => world.get(world.table.ids[slot], Ui))
    .filter((ui) => ui.button)
    .map(({ entity, text }) => ({ entity, text }))
    .sort((a, b) => a.entity - b.entity);
}

export function landmarkOf(world: World, action: Action): Landmark | undefined {
  if (!("entity" in action) || !world.isAlive(action.entity)) return undefined;
  const id = world.roster.recordAt(world.slotOf(action.entity))?.name;
  const buttons = action.type === "button" ? buttonsOf(world) : [];
  const rank = buttons.findIndex(({ entity }) => entity === action.entity);
  if (id === undefined && rank < 0) return undefined;
  return { id, button: rank < 0 ? undefined : { text: buttons[rank].text, rank } };
}

/** The action as it is meant in this world. */
export function redirected(world: World, action: Action, landmark: Landmark | undefined): Action {
  if (!("entity" in action) || !landmark) return action;
  const { id, button } = landmark;
  const named = id === undefined ? undefined : world.find(id);
  if (named || !button) return { ...action, entity: named || action.entity };
  const buttons = buttonsOf(world);
  const inPlace = buttons.at(button.rank);
  const found = [inPlace, ...buttons].find((other) => other?.text === button.text) ?? inPlace;
  return { ...action, entity: found?.entity ?? action.entity };
}
