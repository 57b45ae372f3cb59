import { type Columns, defineComponent, type Entity, type View, World } from "ecs-run/core";
import { type Iteration, inTurn, measureLibrary, NAMES } from "./support/datasets.js";
import { job } from "./support/measure.js";

const world = new World();
const Position = defineComponent("position", { fields: { x: 0, y: 0, z: 0 } });
const Velocity = defineComponent("velocity", { fields: { x: 0, y: 0, z: 0 } });
const types = Object.fromEntries(NAMES.map((name) => [name, defineComponent(name, { fields: { value: 0 } })]));

type Type = (typeof types)[string];

function rawCounter(type: Type): () => void {
  const query = world.query([type]);
  const count = (start: number, end: number, { value }: Columns<Type>): void => {
    for (let slot = start; slot < end; slot++) value[slot] += 1;
  };
  return () => query.eachRange(count);
}

function rawSwapper(first: Type, second: Type): () => void {
  const query = world.query([first, second]);
  const swap = (start: number, end: number, { value: a }: Columns<Type>, { value: b }: Columns<Type>): void => {
    for (let slot = start; slot < end; slot++) {
      const held = a[slot];
      a[slot] = b[slot];
      b[slot] = held;
    }
  };
  return () => query.eachRange(swap);
}

function viewCounter(type: Type): () => void {
  const query = world.query([type]);
  const count = (_: Entity, component: View<Type>): void => {
    component.value += 1;
  };
  return () => query.each(count);
}

function viewSwapper(first: Type, second: Type): () => void {
  const query = world.query([first, second]);
  const swap = (_: Entity, a: View<Type>, b: View<Type>): void => {
    const held = a.value;
    a.value = b.value;
    b.value = held;
  };
  return () => query.each(swap);
}

function iteration(): Iteration<Entity> {
  const { A, B, C, D, E, Data } = types;
  const [counter, swapper] = job.variant === "each" ? [viewCounter, viewSwapper] : [rawCounter, rawSwapper];
  return {
    spawn: (values) => world.spawn(...values.map(([name, value]) => types[name].with({ value }))),
    read: (entity, name) => world.get(entity, types[name]).value,
    systems: {
      "packed-1": () => counter(A),
      "packed-5": () => inTurn([A, B, C, D, E].map(counter)),
      simple: () => inTurn([swapper(A, B), swapper(C, D), swapper(C, E)]),
      fragmented: () => counter(Data),
    },
  };
}

function positioned(size: number): Entity[] {
  return Array.from({ length: size }, (_, i) => world.spawn(Position.with({ x: i, y: 1.5, z: 2 })));
}

function movingSum(): () => number {
  const moving = world.query([Position, Velocity]);
  return () => {
    let sum = 0;
    moving.eachRange((start, end, position, velocity) => {
      for (let slot = start; slot < end; slot++) sum += position.x[slot] + velocity.y[slot];
    });
    return sum;
  };
}

measureLibrary(iteration, {
  "add-remove"(size) {
    const entities = positioned(size);
    const sum = movingSum();
    return () => {
      for (let i = 0; i < size; i++) world.add(entities[i], Velocity, { x: 0.5, y: i, z: 3 });
      const seen = sum();
      for (let i = 0; i < size; i++) world.remove(entities[i], Velocity);
      return seen + sum();
    };
  },
  "spawn-destroy"(size) {
    const entities: Entity[] = [];
    const sum = movingSum();
    return () => {
      for (let i = 0; i < size; i++) {
        entities[i] = world.spawn(Position.with({ x: i, y: 1.5, z: 2 }), Velocity.with({ x: 0.5, y: i, z: 3 }));
      }
      const seen = sum();
      for (let i = 0; i < size; i++) world.destroy(entities[i]);
      return seen + sum();
    };
  },
  get(size) {
    const entities = positioned(size);
    return () => {
      let sum = 0;
      for (let i = 0; i < size; i++) sum += world.get(entities[i], Position).x;
      return sum;
    };
  },
});
