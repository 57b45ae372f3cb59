import { expect, it } from "vitest";
import { loadWorld, mergeSnapshot, saveWorld, World } from "../../src/engine/core.js";
import { newGame } from "../blueprints/game.js";

function clockGame(tickRate = 60) {
  const game = newGame({ tickRate });
  const { world, blueprints } = game;
  const log: string[] = [];
  world.sig_timer.connect((name) => log.push(`${world.tick} ${name}`));
  blueprints.register("Tower", {
    onSpawn: (self: number) => world.timersOf(self).setTimer("fire", 0.07, true),
    onStart: (self: number) => log.push(`start ${self}`),
    sig_timer: (self: number, name: string) => log.push(`${world.tick} ${self} ${name}`),
  });
  const step = (ticks: number): void => {
    for (let i = 0; i < ticks; i++) world.step();
  };
  return { ...game, log, step };
}

it("fires by name, repeats without drift, replaces, cancels, and ends with its entity", () => {
  const { world, blueprints, log, step } = clockGame();
  const tower = blueprints.spawn("Tower");
  world.setTimer("wave", 1);
  world.setTimer("wave", 0.1);
  world.setTimer("never", 0);
  expect([world.cancelTimer("never"), world.cancelTimer("never")]).toEqual([true, false]);
  step(21);
  world.destroy(tower);
  expect(log).toEqual(["start 1", "5 1 fire", "6 wave", "9 1 fire", "13 1 fire", "17 1 fire", "21 1 fire"]);
  expect(world.busy).toBe(false);
});

it.each([
  ["", 1, false, "name must be a string"],
  ["a", -1, false, "the seconds of timer 'a' must be between 0"],
  ["a", 1, 1, "'repeats' of timer 'a' must be true or false"],
])("refuses a bad timer: %#", (name, seconds, repeats, cause) => {
  expect(() => new World().setTimer(name, seconds, repeats as boolean)).toThrow(cause);
});

it("goes on to the tick and in the same order, whenever it is saved", () => {
  const begin = () => {
    const game = clockGame();
    game.blueprints.spawn("Tower");
    game.world.setTimer("wave", 0.07, true);
    game.blueprints.spawn("Tower");
    return game;
  };
  const straight = begin();
  straight.step(40);
  for (let saved = 0; saved < 30; saved++) {
    const [first, second] = [begin(), clockGame()];
    first.step(saved);
    second.step(7);
    loadWorld(second.world, saveWorld(first.world));
    expect(second.log.splice(0)).toEqual(["start 1", "start 2"]);
    second.step(40 - saved);
    expect([...first.log, ...second.log]).toEqual(straight.log);
    expect(saveWorld(second.world)).toBe(saveWorld(straight.world));
  }
});

it("keeps its seconds at another tick rate, and comes along in a merge", () => {
  const [fast, slow] = [clockGame(100), clockGame(10)];
  fast.world.setTimer("wave", 1);
  const tower = fast.blueprints.spawn("Tower");
  fast.world.timersOf(tower).setTimer("fire", 0.7);
  fast.step(50);
  loadWorld(slow.world, saveWorld(fast.world));
  mergeSnapshot(slow.world, saveWorld(fast.world));
  slow.step(9);
  expect(slow.log).toEqual(["start 1", "start 2", "52 1 fire", "52 2 fire", "55 wave"]);
});

it("fires a timer that was due in the tick of the load, but cannot be made to do so for ever", () => {
  const { world, log, step } = clockGame();
  let save = "";
  world.setTimer("save", 0);
  world.setTimer("load", 0);
  world.sig_timer.connect((name) => {
    if (name === "save") save = saveWorld(world);
    else loadWorld(world, save);
  });
  step(1);
  expect(log).toEqual(["1 save", "1 load", "1 load"]);
});

it("runs onStart after every onSpawn of a tree, and once the blueprint of a loaded entity is known", () => {
  const { world, blueprints } = newGame();
  const log: string[] = [];
  const hooks = (name: string) => ({ onSpawn: () => log.push(`spawn ${name}`), onStart: () => log.push(name) });
  const cart = { ...hooks("cart"), children: [hooks("wheel")] };
  blueprints.register("Cart", cart);
  blueprints.spawn("Cart");
  const later = newGame();
  loadWorld(later.world, saveWorld(world));
  expect(log.splice(0)).toEqual(["spawn cart", "spawn wheel", "cart", "wheel"]);
  later.blueprints.register("Cart", cart);
  later.blueprints.register("Cart", { ...cart, health: {} });
  expect(log).toEqual(["cart", "wheel"]);
});

it("gives later spawns the places that they would have had", () => {
  const [first, second] = [new World(), new World()];
  const all = first.spawnMany(100);
  first.destroyMany([all[0], ...all.slice(40, 98)]);
  loadWorld(second, saveWorld(first));
  for (const world of [first, second]) world.spawnMany(70);
  expect(second.entities()).toEqual(first.entities());
});
