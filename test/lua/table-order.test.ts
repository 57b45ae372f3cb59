import { expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import { tableEntries } from "../../src/lua/tables.js";
import { runs } from "../support/fuzz.js";
import { harness } from "./harness.js";

test("a table keeps its keys in the order of their insertion, as a Map does", () => {
  const { vm } = harness();
  const others = [..."abcdefg", "two words", 0, -1, 0.5, true, 1000, vm.newTable()];
  for (let seed = 0; seed < runs(300); seed++) {
    const random = new Random(seed);
    const [table, model] = [vm.newTable(), new Map()];
    // Some tables are mostly lists, and some mostly fields.
    const listShare = random.next();
    for (let step = 0; step < 60; step++) {
      const position = random.next() < 0.6 ? table.length() + 1 : random.between(1, 8);
      const key = random.next() < listShare ? position : others[random.between(0, others.length - 1)];
      const value = random.next() < 0.3 ? null : step;
      table.set(key, value, step % 2 === 0);
      if (value === null) model.delete(key);
      else model.set(key, value);
      const length = table.length();
      expect((length === 0 || model.has(length)) && !model.has(length + 1), `seed ${seed}`).toBe(true);
    }
    expect(tableEntries(table), `seed ${seed}`).toEqual([...model]);
  }
});

test("so does a list that starts late or skips keys", () => {
  const { vm } = harness();
  for (let seed = 0; seed < runs(100); seed++) {
    const random = new Random(seed);
    const [table, model] = [vm.newTable(), new Map()];
    for (let key = random.between(-1, 20); key < 300; key += random.next() < 0.8 ? 1 : 2) {
      const removed = random.next() < 0.1 ? key - random.between(0, 5) : undefined;
      table.set(key, seed);
      model.set(key, seed);
      if (removed !== undefined && model.delete(removed)) table.set(removed, null);
    }
    expect([table.count(), tableEntries(table)], `seed ${seed}`).toEqual([model.size, [...model]]);
  }
});
