// The section of a save that holds what physics knows beyond the components: who sleeps, who touches whom, and what
// waits for the next step.
import type { Entity } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import { type Loading, type SaveSection, savedEntities } from "../core/save-sections.js";
import { isPlainObject } from "../core/values/data.js";
import { type Check, isText, listOf, misfit, optional, type Shape, wholeIn } from "../core/values/json-checks.js";
import { type Runs, toRuns } from "../core/values/runs.js";
import { Vec3 } from "../core/values/vec3.js";
import type { Part } from "./part.js";
import type { Parts } from "./parts.js";
import type { PhysicsPhase } from "./phase.js";

interface Saved {
  readonly asleep?: Runs;
  readonly touching?: readonly [Entity, Entity][];
  /** Each is owed a `sig_separation` from the one with that id. */
  readonly parted?: readonly [Entity, string | number][];
  readonly forces?: readonly [Entity, Vec3][];
  readonly torques?: readonly [Entity, Vec3][];
}

const pairsWith = (check: Check): Check =>
  optional(listOf((pair) => Array.isArray(pair) && pair.length === 2 && wholeIn(1)(pair[0]) && check(pair[1])));
const isVector: Check = (value) => value instanceof Vec3 && Number.isFinite(value.x + value.y + value.z);

const SHAPE: Shape = {
  touching: pairsWith(wholeIn(1)),
  parted: pairsWith((id) => isText(id) || wholeIn(1)(id)),
  forces: pairsWith(isVector),
  torques: pairsWith(isVector),
};

export function bodiesSection(parts: Parts, phase: PhysicsPhase): SaveSection {
  const { world, touches } = parts;
  const keepsTouches = world.edition > 1;
  const entityOf = ({ slot }: Pick<Part, "slot">): Entity => world.table.ids[slot];
  const partOf = (saved: Entity, loading: Loading): Part | undefined =>
    parts.at(world.table.slotOf(loading.entity(saved)));

  return {
    write() {
      const asleep = Int32Array.from(phase.sleepers(), (slot) => entityOf({ slot })).sort();
      const touching = (keepsTouches ? parts.all : []).flatMap((part) =>
        Array.from(part.touching, (other) => [entityOf(part), entityOf(other)]).filter(([a, b]) => a < b),
      );
      const lists = {
        asleep: toRuns(asleep),
        touching: touching.sort((a, b) => a[0] - b[0] || a[1] - b[1]),
        parted: keepsTouches ? touches.owedSeparations().map(([part, id]) => [entityOf(part), id]) : [],
        forces: [...phase.pushes.forces],
        torques: [...phase.pushes.torques],
      };
      const filled = Object.entries(lists).filter(([, list]) => list.length > 0);
      return filled.length > 0 ? Object.fromEntries(filled) : undefined;
    },
    read(given, loading) {
      if (given === undefined) return undefined;
      if (!isPlainObject(given)) throw new EcsError("must be an object");
      const wrong = misfit(given, SHAPE);
      if (wrong !== undefined) throw new EcsError(`has a wrong "${wrong}"`);
      const saved: Saved = given;
      const asleep = savedEntities(saved.asleep ?? [], loading);
      const { touching = [], parted = [] } = keepsTouches ? saved : {};
      return () => {
        for (const kind of ["forces", "torques"] as const) {
          for (const [entity, push] of saved[kind] ?? []) {
            const slot = world.table.slotOf(loading.entity(entity));
            if (slot >= 0 && parts.collisions.has(slot)) phase.pushes[kind].set(entityOf({ slot }), push);
          }
        }
        if (asleep.length + touching.length + parted.length === 0) return;
        // Now, and not in the next tick, so that whatever a script changes until then wakes what it should.
        phase.resume(() => {
          const pairs = touching.map((pair) => pair.map((entity) => partOf(entity, loading)));
          const found = pairs.filter((pair): pair is [Part, Part] => !pair.includes(undefined) && pair[0] !== pair[1]);
          for (const [first, second] of found) touches.resume(first, second);
          for (const [entity, id] of parted) {
            const part = partOf(entity, loading);
            if (part) touches.oweSeparation(part, id);
          }
          const slots = asleep.map((entity) => world.table.slotOf(entity));
          return {
            asleep: slots.filter((slot) => parts.at(slot)?.body?.type === "dynamic"),
            touching: found.map(([first, second]) => [first.slot, second.slot]),
          };
        });
      };
    },
  };
}
