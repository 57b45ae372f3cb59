import { type SaveSections, sectionsOf } from "../../core/save-sections.js";
import type { World } from "../../core/world.js";
import { timersSection } from "./timers.js";

const OF_EVERY_WORLD = { timers: timersSection };

/** Those that every world has are added by its first save or load. */
export function allSections(world: World): SaveSections {
  const sections = sectionsOf(world);
  for (const [name, make] of Object.entries(OF_EVERY_WORLD)) {
    if (!sections.byName.has(name)) sections.add(name, make(world));
  }
  return sections;
}
