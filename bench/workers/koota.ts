// Queries made once, and `useStores`: the forms that its documentation gives for speed.
import { createQuery, createWorld, type Entity, trait } from "koota";
import { type Iteration, inTurn, measureLibrary, NAMES } from "./support/datasets.js";

const world = createWorld();
const Position = trait({ x: 0, y: 0, z: 0 });
const Velocity = trait({ x: 0, y: 0, z: 0 });
const types = Object.fromEntries(NAMES.map((name) => [name, trait({ value: 0 })]));

type Type = (typeof types)[string];

function counter(type: Type): () => void {
  const query = createQuery(type);
  return () => {
    world.query(query).useStores(([{ value }], entities) => {
      for (let i = 0; i < entities.length; i++) value[entities[i].id()] += 1;
    });
  };
}

function swapper(first: Type, second: Type): () => void {
  const query = createQuery(first, second);
  return () => {
    world.query(query).useStores(([{ value: a }, { value: b }], entities) => {
      for (let i = 0; i < entities.length; i++) {
        const id = entities[i].id();
        const held = a[id];
        a[id] = b[id];
        b[id] = held;
      }
    });
  };
}

function iteration(): Iteration<Entity> {
  const { A, B, C, D, E, Data } = types;
  return {
    spawn: (values) => world.spawn(...values.map(([name, value]) => types[name]({ value }))),
    read: (entity, name) => entity.get(types[name])?.value ?? Number.NaN,
    systems: {
      "packed-1": () => counter(A),
      "packed-5": () => inTurn([A, B, C, D, E].map(counter)),
      simple: () => inTurn([swapper(A, B), swapper(C, D), swapper(C, E)]),
      fragmented: () => counter(Data),
    },
  };
}

function positioned(size: number): Entity[] {
  return Array.from({ length: size }, (_, i) => world.spawn(Position({ x: i, y: 1.5, z: 2 })));
}

const moving = createQuery(Position, Velocity);

function movingSum(): number {
  let sum = 0;
  world.query(moving).useStores(([position, velocity], entities) => {
    for (let i = 0; i < entities.length; i++) sum += position.x[entities[i].id()] + velocity.y[entities[i].id()];
  });
  return sum;
}

measureLibrary(iteration, {
  "add-remove"(size) {
    const entities = positioned(size);
    return () => {
      for (let i = 0; i < size; i++) entities[i].add(Velocity({ x: 0.5, y: i, z: 3 }));
      const seen = movingSum();
      for (let i = 0; i < size; i++) entities[i].remove(Velocity);
      return seen + movingSum();
    };
  },
  "spawn-destroy"(size) {
    const entities: Entity[] = [];
    return () => {
      for (let i = 0; i < size; i++) {
        entities[i] = world.spawn(Position({ x: i, y: 1.5, z: 2 }), Velocity({ x: 0.5, y: i, z: 3 }));
      }
      const seen = movingSum();
      for (let i = 0; i < size; i++) entities[i].destroy();
      return seen + movingSum();
    };
  },
  get(size) {
    const entities = positioned(size);
    return () => {
      let sum = 0;
      for (let i = 0; i < size; i++) sum += entities[i].get(Position)?.x ?? 0;
      return sum;
    };
  },
});
