import { type SaveSections, sectionsOf } from "../../core/save-sections.js";
import type { World } from "../../core/world.js";
import { linksSection } from "./links.js";
import { sortedSection } from "./sorted.js";
import { spawnWorkSection } from "./spawn-work.js";
import { systemsSection } from "./systems.js";
import { timersSection } from "./timers.js";
import { unseenSection } from "./unseen.js";

const OF_EVERY_WORLD = {
  links: linksSection,
  sorted: sortedSection,
  spawnWork: spawnWorkSection,
  systems: systemsSection,
  timers: timersSection,
  unseen: unseenSection,
};

/** Those that every world has are added by its first save or load. */
export function allSections(world: World): SaveSections {
  const sections = sectionsOf(world);
  for (const [name, make] of Object.entries(OF_EVERY_WORLD)) {
    if (!sections.byName.has(name)) sections.add(name, make(world));
  }
  return sections;
}
