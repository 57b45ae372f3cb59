// Queries made once and walked with for...of, as its documentation advises.
import { World } from "miniplex";
import { type Iteration, measureLibrary } from "./support/datasets.js";

type Vector = { x: number; y: number; z: number };
type Mover = { position: Vector; velocity?: Vector };
type Lettered = Record<string, { value: number }>;

const world = new World<Lettered>();

const iteration: Iteration<Lettered> = {
  spawn: (values) => world.add(Object.fromEntries(values.map(([name, value]) => [name, { value }]))),
  read: (entity, name) => entity[name].value,
  systems: {
    "packed-1"() {
      const a = world.with("A");
      return () => {
        for (const { A } of a) A.value += 1;
      };
    },
    "packed-5"() {
      const [a, b, c, d, e] = [..."ABCDE"].map((name) => world.with(name));
      return () => {
        for (const { A } of a) A.value += 1;
        for (const { B } of b) B.value += 1;
        for (const { C } of c) C.value += 1;
        for (const { D } of d) D.value += 1;
        for (const { E } of e) E.value += 1;
      };
    },
    simple() {
      const [ab, cd, ce] = ["AB", "CD", "CE"].map((names) => world.with(...names));
      return () => {
        for (const { A, B } of ab) swap(A, B);
        for (const { C, D } of cd) swap(C, D);
        for (const { C, E } of ce) swap(C, E);
      };
    },
    fragmented() {
      const data = world.with("Data");
      return () => {
        for (const { Data } of data) Data.value += 1;
      };
    },
  },
};

function swap(a: { value: number }, b: { value: number }): void {
  const held = a.value;
  a.value = b.value;
  b.value = held;
}

const movers = new World<Mover>();
const moving = movers.with("position", "velocity");

function positioned(size: number): Mover[] {
  return Array.from({ length: size }, (_, i) => movers.add({ position: { x: i, y: 1.5, z: 2 } }));
}

function movingSum(): number {
  let sum = 0;
  for (const { position, velocity } of moving) sum += position.x + velocity.y;
  return sum;
}

measureLibrary(iteration, {
  "add-remove"(size) {
    const entities = positioned(size);
    return () => {
      for (let i = 0; i < size; i++) movers.addComponent(entities[i], "velocity", { x: 0.5, y: i, z: 3 });
      const seen = movingSum();
      for (let i = 0; i < size; i++) movers.removeComponent(entities[i], "velocity");
      return seen + movingSum();
    };
  },
  "spawn-destroy"(size) {
    const entities: Mover[] = [];
    return () => {
      for (let i = 0; i < size; i++) {
        entities[i] = movers.add({ position: { x: i, y: 1.5, z: 2 }, velocity: { x: 0.5, y: i, z: 3 } });
      }
      const seen = movingSum();
      for (let i = 0; i < size; i++) movers.remove(entities[i]);
      return seen + movingSum();
    };
  },
  get(size) {
    const entities = positioned(size);
    return () => {
      let sum = 0;
      for (let i = 0; i < size; i++) sum += entities[i].position.x;
      return sum;
    };
  },
});
