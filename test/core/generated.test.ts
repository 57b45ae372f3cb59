import { afterEach, describe, expect, it, vi } from "vitest";
import { defineComponent, field, World } from "../../src/engine/core.js";

const Place = defineComponent("place", { fields: { x: 0, y: field.number(0, { min: 0, max: 9 }), label: "" } });
const Mark = defineComponent("mark");

/** Enough for a query to count as busy on its first loop over views, and after a few over ranges. */
const MANY = 6_000;

function forbidGeneratedCode(): void {
  vi.stubGlobal(
    "Function",
    class {
      constructor() {
        throw new EvalError("refused by a content policy");
      }
    },
  );
}

afterEach(() => vi.unstubAllGlobals());

describe.each(["allowed", "forbidden"])("where generating code is %s", (policy) => {
  function newWorld(): World {
    if (policy === "forbidden") forbidGeneratedCode();
    return new World();
  }

  it("a view checks, tracks and signals its writes", () => {
    const world = newWorld();
    const changed = world.query([Place], { changed: [Place] });
    const place = world.get(world.spawn(Place), Place);
    changed.each(() => {});
    place.x = 0;
    expect(changed.count).toBe(0);
    place.x = 2;
    expect([place.x, changed.count]).toEqual([2, 1]);
    for (const wrong of [10, -1, Number.NaN, "3"]) expect(() => (place.y = wrong as number)).toThrow("place.y must be");
    const heard: unknown[] = [];
    place.sig_changed.connect((...args) => heard.push(args));
    place.y = 4;
    expect(heard).toEqual([["y", 4]]);
    expect(world.code.allowed).toBe(policy === "allowed");
  });

  it("a view follows its columns as they grow, and dies with its component", () => {
    const world = newWorld();
    const entity = world.spawn(Place.with({ x: 1 }));
    const place = world.get(entity, Place);
    world.spawnMany(200, Place);
    place.x++;
    expect(world.get(entity, Place).x).toBe(2);
    world.remove(entity, Place);
    expect(() => place.x).toThrow("read 'x' on destroyed object");
    world.destroy(entity);
    world.spawn(Place);
    expect(() => (place.x = 1)).toThrow("wrote 'x' on destroyed object");
  });

  it("any text can name a field", () => {
    const names = ["constructor", '"]; throw 1; //', "slot", "toString"];
    const Odd = defineComponent("odd", { fields: Object.fromEntries(names.map((name, i) => [name, i])) });
    const Texts = defineComponent("texts", { fields: { constructor: "mine" } });
    const world = newWorld();
    const entity = world.spawn(Odd, Texts);
    const odd = world.get(entity, Odd);
    for (const name of names) odd[name] += 10;
    expect(names.map((name) => odd[name])).toEqual([10, 11, 12, 13]);
    expect(world.get(entity, Texts).constructor).toBe("mine");
  });

  it("a busy loop over views visits what still matches, while entities come and go", () => {
    const world = newWorld();
    const entities = world.spawnMany(MANY, Place, Mark);
    const visited: number[] = [];
    world.query([Mark, Place]).each((entity, _, place) => {
      visited.push(entity);
      place.x++;
      world.destroy(entity + 1);
      world.spawnMany(3, Place, Mark);
    });
    expect(visited).toEqual(entities.filter((_, i) => i % 2 === 0));
    expect(visited.every((entity) => world.get(entity, Place).x === 1)).toBe(true);
  });

  it("a busy loop over ranges gets the new columns after they grow", () => {
    const world = newWorld();
    const query = world.query([Place], { without: [Mark] });
    const spawnAlternating = () =>
      Array.from({ length: MANY }, () => [world.spawn(Place), world.spawn(Place, Mark)][0]);
    const countThrice = () => {
      for (let round = 0; round < 3; round++) {
        query.eachRange((start, end, { x }) => {
          for (let slot = start; slot < end; slot++) x[slot]++;
        });
      }
    };
    const old = spawnAlternating();
    countThrice();
    const young = [...spawnAlternating(), ...world.spawnMany(1_000, Place)];
    countThrice();
    const counts = (entities: number[]) => [...new Set(entities.map((entity) => world.get(entity, Place).x))];
    expect([counts(old), counts(young)]).toEqual([[6], [3]]);
  });
});
