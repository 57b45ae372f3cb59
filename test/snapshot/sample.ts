import { ExactData, WholeFloat } from "../../src/core/values/data.js";
import { EntityRef, Vec3 } from "../../src/engine/core.js";
import { Bag, Enemy, newGame } from "../blueprints/game.js";

export function gameWithBlueprints() {
  const game = newGame();
  game.blueprints.register("Tail", { place: {} });
  game.blueprints.register("Rat", { stats: { speed: 1, armour: 1 }, health: { max: 20 }, children: ["Tail"] });
  return game;
}

/** A world with something for every part of the format. */
export function sampleGame() {
  const game = gameWithBlueprints();
  const { world, blueprints } = game;
  const gone = world.spawn();
  const rat = blueprints.spawn("Rat");
  const king = blueprints.spawn("Rat", {
    id: "king",
    stats: { speed: 1 },
    health: { sig_died: false },
    model: false,
    enabled: false,
    children: false,
  });
  world.add(king, Bag, { owner: rat, items: [new EntityRef(gone), new EntityRef(king)] });
  world.destroy(gone);
  world.setParent(world.spawn(Enemy), rat);
  world.gravity = [0, -1.5, 0];
  world.maxSpeed = 40;
  world.storedData = new ExactData({
    numbers: [0.1 + 0.2, -0, Number.NaN, Infinity, -Infinity, 1e300, 2, new WholeFloat(2), new WholeFloat(-0)],
    text: 'Žofie \udcff "\n',
    $vec3: new Vec3(1, -0, Number.NaN),
    keys: new Map<never, never>([
      ["1", 1],
      [1, 2],
      [true, 3],
      [0.5, 4],
      [[1], 5],
      [new EntityRef(rat), 6],
    ] as never),
    ["__proto__"]: { empty: [], none: {} },
  });
  for (let i = 0; i < 3; i++) world.step();
  world.random();
  world.destroyLater(rat);
  return { ...game, rat, king };
}
