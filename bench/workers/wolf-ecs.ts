// Typed arrays, changes that are not deferred, and archetypes walked by index: the fastest form in its documentation.
import { all, ECS, types } from "wolf-ecs";
import { measureChanges } from "./support/datasets.js";
import { job } from "./support/measure.js";

const world = new ECS(job.size + 1);
const Position = world.defineComponent({ x: types.f64, y: types.f64, z: types.f64 });
const Velocity = world.defineComponent({ x: types.f64, y: types.f64, z: types.f64 });
const query = world.createQuery(all(Position, Velocity));

function spawnPositioned(i: number): number {
  const entity = world.createEntity();
  world.addComponent(entity, Position);
  Position.x[entity] = i;
  Position.y[entity] = 1.5;
  Position.z[entity] = 2;
  return entity;
}

function addVelocity(entity: number, i: number): number {
  world.addComponent(entity, Velocity);
  Velocity.x[entity] = 0.5;
  Velocity.y[entity] = i;
  Velocity.z[entity] = 3;
  return entity;
}

function movingSum(): number {
  let sum = 0;
  for (const { entities } of query.archetypes) {
    for (let i = 0; i < entities.length; i++) sum += Position.x[entities[i]] + Velocity.y[entities[i]];
  }
  return sum;
}

measureChanges({
  "add-remove"(size) {
    const entities = Array.from({ length: size }, (_, i) => spawnPositioned(i));
    return () => {
      for (let i = 0; i < size; i++) addVelocity(entities[i], i);
      const seen = movingSum();
      for (let i = 0; i < size; i++) world.removeComponent(entities[i], Velocity);
      return seen + movingSum();
    };
  },
  "spawn-destroy"(size) {
    const entities: number[] = [];
    return () => {
      for (let i = 0; i < size; i++) entities[i] = addVelocity(spawnPositioned(i), i);
      const seen = movingSum();
      for (let i = 0; i < size; i++) world.destroyEntity(entities[i]);
      return seen + movingSum();
    };
  },
});
