// The entities of the iteration cases, which follow noctjs/ecs-benchmark. Every component holds one number.
import { job, measure, type Workload } from "./measure.js";

const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];

export const NAMES = [...LETTERS, "Data"];

/** Entities take these shapes in turn, so that those of one shape are not neighbours. */
const SHAPES: Record<string, string[][]> = {
  "packed-1": [[..."ABCDE"]],
  "packed-5": [[..."ABCDE"]],
  simple: ["AB", "ABC", "ABCD", "ABCE"].map((shape) => [...shape]),
  fragmented: LETTERS.map((letter) => [letter, "Data"]),
};

const VISITS_PER_ENTITY: Record<string, number> = { "packed-1": 1, "packed-5": 5, simple: 1.5, fragmented: 1 };

/** By case, what makes its queries and returns one run. */
export type Systems = Record<string, () => () => void>;

export interface Iteration<Entity> {
  spawn(values: [name: string, value: number][]): Entity;
  read(entity: Entity, name: string): number;
  systems: Systems;
}

function iterationWorkload<Entity>({ spawn, read, systems }: Iteration<Entity>): Workload {
  const shapes = SHAPES[job.work];
  const shapeOf = (index: number): string[] => shapes[index % shapes.length];
  const entities = Array.from({ length: job.size }, (_, index) =>
    spawn(shapeOf(index).map((name, place) => [name, (index % 10) + place])),
  );
  const run = systems[job.work]();
  // With an even number of runs, every swap would be undone and the checksum would prove nothing.
  if (((job.warmUp + job.batches) * job.repeats) % 2 === 0) run();
  const sumOf = (entity: Entity, index: number): number =>
    shapeOf(index).reduce((sum, name, place) => sum + read(entity, name) * (place + 1), 0);
  return {
    operations: job.size * VISITS_PER_ENTITY[job.work],
    run,
    checksum: () => entities.reduce((sum, entity, index) => sum + sumOf(entity, index), 0),
  };
}

/** By case, what sets up a world and returns a run that gives a sum of what it saw. */
export type Changes = Record<string, (size: number) => () => number>;

export function measureLibrary<Entity>(iteration: Iteration<Entity>, changes: Changes): void {
  if (job.work in SHAPES) measure(iterationWorkload(iteration));
  else measureChanges(changes);
}

export function measureChanges(changes: Changes): void {
  const run = changes[job.work](job.size);
  let total = 0;
  measure({
    operations: job.size,
    run() {
      total += run();
    },
    checksum: () => total,
  });
}
