import { defineComponent, type Entity, World } from "ecs-run/core";
import { type Iteration, measureLibrary, NAMES, type Systems } from "./support/datasets.js";
import { job } from "./support/measure.js";

const world = new World();
const Position = defineComponent("position", { fields: { x: 0, y: 0, z: 0 } });
const Velocity = defineComponent("velocity", { fields: { x: 0, y: 0, z: 0 } });
const types = Object.fromEntries(NAMES.map((name) => [name, defineComponent(name, { fields: { value: 0 } })]));

const { A, B, C, D, E, Data } = types;

// Each loop is written out, as a game's systems are. One that served several components would suit none of them.
const OVER_COLUMNS: Systems = {
  "packed-1"() {
    const a = world.query([A]);
    return () => {
      a.eachRange((start, end, { value }) => {
        for (let slot = start; slot < end; slot++) value[slot] += 1;
      });
    };
  },
  "packed-5"() {
    const [a, b, c, d, e] = [A, B, C, D, E].map((type) => world.query([type]));
    return () => {
      a.eachRange((start, end, { value }) => {
        for (let slot = start; slot < end; slot++) value[slot] += 1;
      });
      b.eachRange((start, end, { value }) => {
        for (let slot = start; slot < end; slot++) value[slot] += 1;
      });
      c.eachRange((start, end, { value }) => {
        for (let slot = start; slot < end; slot++) value[slot] += 1;
      });
      d.eachRange((start, end, { value }) => {
        for (let slot = start; slot < end; slot++) value[slot] += 1;
      });
      e.eachRange((start, end, { value }) => {
        for (let slot = start; slot < end; slot++) value[slot] += 1;
      });
    };
  },
  simple() {
    const [ab, cd, ce] = [world.query([A, B]), world.query([C, D]), world.query([C, E])];
    return () => {
      ab.eachRange((start, end, { value: first }, { value: second }) => {
        for (let slot = start; slot < end; slot++) {
          const held = first[slot];
          first[slot] = second[slot];
          second[slot] = held;
        }
      });
      cd.eachRange((start, end, { value: first }, { value: second }) => {
        for (let slot = start; slot < end; slot++) {
          const held = first[slot];
          first[slot] = second[slot];
          second[slot] = held;
        }
      });
      ce.eachRange((start, end, { value: first }, { value: second }) => {
        for (let slot = start; slot < end; slot++) {
          const held = first[slot];
          first[slot] = second[slot];
          second[slot] = held;
        }
      });
    };
  },
  fragmented() {
    const data = world.query([Data]);
    return () => {
      data.eachRange((start, end, { value }) => {
        for (let slot = start; slot < end; slot++) value[slot] += 1;
      });
    };
  },
};

const OVER_VIEWS: Systems = {
  "packed-1"() {
    const a = world.query([A]);
    return () => {
      a.each((_, component) => {
        component.value += 1;
      });
    };
  },
  "packed-5"() {
    const [a, b, c, d, e] = [A, B, C, D, E].map((type) => world.query([type]));
    return () => {
      a.each((_, component) => {
        component.value += 1;
      });
      b.each((_, component) => {
        component.value += 1;
      });
      c.each((_, component) => {
        component.value += 1;
      });
      d.each((_, component) => {
        component.value += 1;
      });
      e.each((_, component) => {
        component.value += 1;
      });
    };
  },
  simple() {
    const [ab, cd, ce] = [world.query([A, B]), world.query([C, D]), world.query([C, E])];
    return () => {
      ab.each((_, first, second) => {
        const held = first.value;
        first.value = second.value;
        second.value = held;
      });
      cd.each((_, first, second) => {
        const held = first.value;
        first.value = second.value;
        second.value = held;
      });
      ce.each((_, first, second) => {
        const held = first.value;
        first.value = second.value;
        second.value = held;
      });
    };
  },
  fragmented() {
    const data = world.query([Data]);
    return () => {
      data.each((_, component) => {
        component.value += 1;
      });
    };
  },
};

const iteration: Iteration<Entity> = {
  spawn: (values) => world.spawn(...values.map(([name, value]) => types[name].with({ value }))),
  read: (entity, name) => world.get(entity, types[name]).value,
  systems: job.variant === "each" ? OVER_VIEWS : OVER_COLUMNS,
};

function positioned(size: number): Entity[] {
  return Array.from({ length: size }, (_, i) => world.spawn(Position.with({ x: i, y: 1.5, z: 2 })));
}

function movingSum(): () => number {
  const moving = world.query([Position, Velocity]);
  return () => {
    let sum = 0;
    moving.eachRange((start, end, { x }, { y }) => {
      let part = 0;
      for (let slot = start; slot < end; slot++) part += x[slot] + y[slot];
      sum += part;
    });
    return sum;
  };
}

function inBatches(size: number): () => number {
  const sum = movingSum();
  return () => {
    const entities = world.spawnBatch(size, [Position, Velocity], (start, end, index, position, velocity) => {
      const [{ x, y, z }, { x: speedX, y: speedY, z: speedZ }] = [position, velocity];
      for (let slot = start, i = index; slot < end; slot++, i++) {
        x[slot] = i;
        y[slot] = 1.5;
        z[slot] = 2;
        speedX[slot] = 0.5;
        speedY[slot] = i;
        speedZ[slot] = 3;
      }
    });
    const seen = sum();
    world.destroyMany(entities);
    return seen + sum();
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
    if (job.variant === "batch") return inBatches(size);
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
