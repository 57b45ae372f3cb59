import { spawnWorkOf } from "../../blueprints/spawn-work.js";
import { type SaveSection, savedEntities } from "../../core/save-sections.js";
import { toRuns } from "../../core/values/runs.js";
import type { World } from "../../core/world.js";

/** The entities whose `onSpawn` has started something that no save holds. */
export function spawnWorkSection(world: World): SaveSection {
  const work = spawnWorkOf(world);
  return {
    write() {
      const entities = work.entities();
      return entities.length > 0 ? { entities: toRuns(entities) } : undefined;
    },
    read(saved = { entities: [] }, loading) {
      return work.aroundLoad(savedEntities((saved as { entities?: unknown } | null)?.entities, loading));
    },
  };
}
