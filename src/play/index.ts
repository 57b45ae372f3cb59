import { sectionsOf } from "../core/save-sections.js";
import type { Store } from "../core/storage/store.js";
import type { World } from "../core/world.js";
import { Animation } from "./components/animation.js";
import { Label } from "./components/label.js";
import { Light } from "./components/light.js";
import { Sound } from "./components/sound.js";
import { Ui } from "./components/ui.js";
import { type Display, type DisplayHost, displayOf } from "./display.js";
import { displaySection } from "./saved.js";

export { Animation, Label, Light, Sound, Ui };

/** @internal Offers the components that a player sees and hears. None of them does any work in a tick. */
export function installPlay(world: World, host: DisplayHost): Display {
  const display = displayOf(world);
  display.host = host;
  sectionsOf(world).add("display", displaySection(world, display));
  for (const type of [Ui, Label, Light, Animation]) world.stores.offer(type);
  world.stores.offer(Sound, (store) => followSounds(world, store, display));
  return display;
}

function followSounds(world: World, store: Store, display: Display): () => void {
  const [file, playing] = ["file", "playing"].map((name) => Sound.stored.findIndex((field) => field.name === name));
  const { restarts } = display.sounds;
  const observer = { attached() {}, detaching: (slot: number) => void restarts.delete(world.entityAt(slot)) };
  store.observers.push(observer);
  store.validate = (values, slot) => {
    // `check` asks with no slot of a live entity too, and reports a missing file in its own way.
    if (values[file] && (slot === undefined || slot >= 0)) display.expectSound(values[file] as string);
    if (slot === undefined || slot < 0 || !values[playing] || store.columns[playing].get(slot)) return;
    const entity = world.entityAt(slot);
    restarts.set(entity, (restarts.get(entity) ?? 0) + 1);
  };
  return () => {
    store.observers.splice(store.observers.indexOf(observer), 1);
    store.validate = undefined;
  };
}
