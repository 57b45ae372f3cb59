import { expect, test } from "vitest";
import { Random } from "../../../src/core/random.js";
import { defineComponent } from "../../../src/core/schema/component.js";
import { World } from "../../../src/core/world.js";

test("a large query lists the survivors in order after a few destroys, in any order and among other changes", () => {
  const world = new World();
  const Tag = defineComponent("tag");
  const query = world.query([Tag]);
  const random = new Random(7);
  let members = world.spawnMany(1000, Tag);
  for (let round = 0; round < 60; round++) {
    const picked = Array.from({ length: random.between(1, 4) }, () => members[random.between(0, members.length - 1)]);
    if (round % 5 === 0) picked.push(members[0], members[1], members[members.length - 1]);
    if (round % 3 !== 0) picked.sort((a, b) => a - b);
    const gone = new Set(picked);
    for (const entity of gone) {
      if (random.next() < 0.1) world.remove(entity, Tag);
      else world.destroy(entity);
    }
    members = members.filter((entity) => !gone.has(entity));
    expect(query.toArray()).toEqual(members);
  }
});
