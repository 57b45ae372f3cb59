// Typed arrays, entities made from a prefabricated archetype, and archetypes walked by index: its fastest form.
import { buildQuery, createArchetypeSystem, World } from "piecs";
import { measureChanges } from "./support/datasets.js";
import { job } from "./support/measure.js";

const world = new World();
const column = () => new Float64Array(job.size + 1);
const Position = { id: world.createComponentId(), x: column(), y: column(), z: column() };
const Velocity = { id: world.createComponentId(), x: column(), y: column(), z: column() };
const positioned = world.prefabricate([Position]);
const moving = world.prefabricate([Position, Velocity]);
const query = buildQuery((builder) => builder.every(Position, Velocity));
// A query follows the world only once a system has it.
world.registerSystem(createArchetypeSystem(() => {}, query)).initialize();

function place(entity: number, i: number): number {
  Position.x[entity] = i;
  Position.y[entity] = 1.5;
  Position.z[entity] = 2;
  return entity;
}

function push(entity: number, i: number): number {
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
    const entities = Array.from({ length: size }, (_, i) => place(world.createEntity(positioned), i));
    return () => {
      for (let i = 0; i < size; i++) world.addComponent(push(entities[i], i), Velocity.id);
      const seen = movingSum();
      for (let i = 0; i < size; i++) world.removeComponent(entities[i], Velocity.id);
      return seen + movingSum();
    };
  },
  "spawn-destroy"(size) {
    const entities: number[] = [];
    return () => {
      for (let i = 0; i < size; i++) entities[i] = push(place(world.createEntity(moving), i), i);
      const seen = movingSum();
      for (let i = 0; i < size; i++) world.deleteEntity(entities[i]);
      return seen + movingSum();
    };
  },
});
