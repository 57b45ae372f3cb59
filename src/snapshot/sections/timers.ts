import { type Entity, NULL_ENTITY } from "../../core/entities/entity-table.js";
import { EcsError } from "../../core/errors.js";
import { LIMITS } from "../../core/limits.js";
import { MOST_SECONDS } from "../../core/named-timers.js";
import { type SaveSection, savedList } from "../../core/save-sections.js";
import { type Check, isText, optional, wholeIn } from "../../core/values/json-checks.js";
import type { World } from "../../core/world.js";

interface SavedTimer {
  readonly entity?: Entity;
  readonly name: string;
  readonly ticks: number;
  readonly every?: number;
}

const numberIn =
  (least: number, most: number): Check =>
  (value) =>
    typeof value === "number" && value >= least && value <= most;

const SHAPE = {
  entity: optional(wholeIn(1)),
  name: (name: unknown) => isText(name) && name !== "",
  ticks: numberIn(-LIMITS.timers, Number.MAX_SAFE_INTEGER),
  every: optional(numberIn(0, MOST_SECONDS)),
};

/** Named timers, oldest first. */
export function timersSection(world: World): SaveSection {
  const { namedTimers, roster } = world;
  return {
    ofEntities: true,
    write({ holds, whole }) {
      const timers = namedTimers.list().filter(({ owner }) => (owner ? holds(owner.entity) : whole));
      if (timers.length === 0) return undefined;
      return timers.map(({ owner, name, ticks, every }): SavedTimer => ({ entity: owner?.entity, name, ticks, every }));
    },
    read(saved, loading) {
      const { merging } = loading;
      const timers = savedList<SavedTimer>(saved, SHAPE).filter(({ entity }) => entity !== undefined || !merging);
      const stray = timers.find(({ entity }) => entity !== undefined && loading.entity(entity) === NULL_ENTITY);
      if (stray) throw new EcsError(`has a timer '${stray.name}' of entity ${stray.entity}, which is not in the save`);
      if (timers.length + (merging ? namedTimers.count : 0) > LIMITS.timers)
        throw new EcsError(`is past the limit of ${LIMITS.timers} timers`);
      const pace = world.tickRate / loading.tickRate;
      return () => {
        if (!merging) namedTimers.clear();
        namedTimers.restore(
          timers.map(({ entity, name, ticks, every }) => {
            const owner = entity === undefined ? undefined : roster.record(world.slotOf(loading.entity(entity)));
            return { owner, name, ticks: Math.min(ticks * pace, Number.MAX_SAFE_INTEGER), every };
          }),
        );
      };
    },
  };
}
