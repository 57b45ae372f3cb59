// Queries made once, and `useStores`: the forms that its documentation gives for speed.
import { createQuery, createWorld, type Entity, trait } from "koota";
import { type Iteration, measureLibrary, NAMES } from "./support/datasets.js";

const world = createWorld();
const Position = trait({ x: 0, y: 0, z: 0 });
const Velocity = trait({ x: 0, y: 0, z: 0 });
const types = Object.fromEntries(NAMES.map((name) => [name, trait({ value: 0 })]));

const { A, B, C, D, E, Data } = types;

const iteration: Iteration<Entity> = {
  spawn: (values) => world.spawn(...values.map(([name, value]) => types[name]({ value }))),
  read: (entity, name) => entity.get(types[name])?.value ?? Number.NaN,
  systems: {
    "packed-1"() {
      const a = createQuery(A);
      return () => {
        world.query(a).useStores(([{ value }], entities) => {
          for (let i = 0; i < entities.length; i++) value[entities[i].id()] += 1;
        });
      };
    },
    "packed-5"() {
      const [a, b, c, d, e] = [A, B, C, D, E].map((type) => createQuery(type));
      return () => {
        world.query(a).useStores(([{ value }], entities) => {
          for (let i = 0; i < entities.length; i++) value[entities[i].id()] += 1;
        });
        world.query(b).useStores(([{ value }], entities) => {
          for (let i = 0; i < entities.length; i++) value[entities[i].id()] += 1;
        });
        world.query(c).useStores(([{ value }], entities) => {
          for (let i = 0; i < entities.length; i++) value[entities[i].id()] += 1;
        });
        world.query(d).useStores(([{ value }], entities) => {
          for (let i = 0; i < entities.length; i++) value[entities[i].id()] += 1;
        });
        world.query(e).useStores(([{ value }], entities) => {
          for (let i = 0; i < entities.length; i++) value[entities[i].id()] += 1;
        });
      };
    },
    simple() {
      const [ab, cd, ce] = [createQuery(A, B), createQuery(C, D), createQuery(C, E)];
      return () => {
        world.query(ab).useStores(([{ value: first }, { value: second }], entities) => {
          for (let i = 0; i < entities.length; i++) {
            const id = entities[i].id();
            const held = first[id];
            first[id] = second[id];
            second[id] = held;
          }
        });
        world.query(cd).useStores(([{ value: first }, { value: second }], entities) => {
          for (let i = 0; i < entities.length; i++) {
            const id = entities[i].id();
            const held = first[id];
            first[id] = second[id];
            second[id] = held;
          }
        });
        world.query(ce).useStores(([{ value: first }, { value: second }], entities) => {
          for (let i = 0; i < entities.length; i++) {
            const id = entities[i].id();
            const held = first[id];
            first[id] = second[id];
            second[id] = held;
          }
        });
      };
    },
    fragmented() {
      const data = createQuery(Data);
      return () => {
        world.query(data).useStores(([{ value }], entities) => {
          for (let i = 0; i < entities.length; i++) value[entities[i].id()] += 1;
        });
      };
    },
  },
};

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
