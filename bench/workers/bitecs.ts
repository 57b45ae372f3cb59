// Typed arrays, and queries as buffers walked by index: the fastest form in its documentation.
import { addComponent, addEntity, asBuffer, createWorld, query, removeComponent, removeEntity } from "bitecs";
import { type Iteration, measureLibrary, NAMES } from "./support/datasets.js";
import { job } from "./support/measure.js";

const world = createWorld();
const column = () => new Float64Array(job.size + 1);
const Position = { x: column(), y: column(), z: column() };
const Velocity = { x: column(), y: column(), z: column() };
const types = Object.fromEntries(NAMES.map((name) => [name, { value: column() }]));

type Type = (typeof types)[string];

// All its components have one shape, and these shared loops measure faster than loops written out for each.
function count(type: Type): void {
  const entities = query(world, [type], asBuffer);
  const { value } = type;
  for (let i = 0; i < entities.length; i++) value[entities[i]] += 1;
}

function swap(first: Type, second: Type): void {
  const entities = query(world, [first, second], asBuffer);
  const a = first.value;
  const b = second.value;
  for (let i = 0; i < entities.length; i++) {
    const entity = entities[i];
    const held = a[entity];
    a[entity] = b[entity];
    b[entity] = held;
  }
}

const { A, B, C, D, E, Data } = types;

const iteration: Iteration<number> = {
  spawn(values) {
    const entity = addEntity(world);
    for (const [name, value] of values) {
      addComponent(world, entity, types[name]);
      types[name].value[entity] = value;
    }
    return entity;
  },
  read: (entity, name) => types[name].value[entity],
  systems: {
    "packed-1": () => () => count(A),
    "packed-5": () => () => {
      for (const type of [A, B, C, D, E]) count(type);
    },
    simple: () => () => {
      swap(A, B);
      swap(C, D);
      swap(C, E);
    },
    fragmented: () => () => count(Data),
  },
};

function spawnPositioned(i: number): number {
  const entity = addEntity(world);
  addComponent(world, entity, Position);
  Position.x[entity] = i;
  Position.y[entity] = 1.5;
  Position.z[entity] = 2;
  return entity;
}

function addVelocity(entity: number, i: number): void {
  addComponent(world, entity, Velocity);
  Velocity.x[entity] = 0.5;
  Velocity.y[entity] = i;
  Velocity.z[entity] = 3;
}

function movingSum(): number {
  const entities = query(world, [Position, Velocity], asBuffer);
  let sum = 0;
  for (let i = 0; i < entities.length; i++) sum += Position.x[entities[i]] + Velocity.y[entities[i]];
  return sum;
}

measureLibrary(iteration, {
  "add-remove"(size) {
    const entities = Array.from({ length: size }, (_, i) => spawnPositioned(i));
    return () => {
      for (let i = 0; i < size; i++) addVelocity(entities[i], i);
      const seen = movingSum();
      for (let i = 0; i < size; i++) removeComponent(world, entities[i], Velocity);
      return seen + movingSum();
    };
  },
  "spawn-destroy"(size) {
    const entities: number[] = [];
    return () => {
      for (let i = 0; i < size; i++) {
        entities[i] = spawnPositioned(i);
        addVelocity(entities[i], i);
      }
      const seen = movingSum();
      for (let i = 0; i < size; i++) removeEntity(world, entities[i]);
      return seen + movingSum();
    };
  },
  get(size) {
    const entities = Array.from({ length: size }, (_, i) => spawnPositioned(i));
    return () => {
      let sum = 0;
      for (let i = 0; i < size; i++) sum += Position.x[entities[i]];
      return sum;
    };
  },
});
