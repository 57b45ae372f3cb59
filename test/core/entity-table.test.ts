import fc from "fast-check";
import { expect, test } from "vitest";
import { EntityTable, LAST_ENTITY, NO_SLOT } from "../../src/core/entities/entity-table.js";
import { runs } from "../support/fuzz.js";

test("finds exactly the live ids, and always takes the lowest free slot", () => {
  const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(150)), { maxLength: 30 });
  const property = fc.property(steps, (bursts) => {
    const table = new EntityTable();
    const live = new Map<number, number>();
    const dead: number[] = [];
    for (const [grow, size] of bursts) {
      for (let i = 0; i < size; i++) {
        if (grow) {
          const taken = new Set(live.values());
          const slot = table.allocate();
          expect(taken.has(slot)).toBe(false);
          expect([...taken].filter((other) => other < slot).length).toBe(slot);
          live.set(table.ids[slot], slot);
        } else if (live.size > 0) {
          const id = [...live.keys()][(i * 7) % live.size];
          table.release(table.slotOf(id));
          live.delete(id);
          dead.push(id);
        }
      }
    }
    expect([...live.keys()].map((id) => table.slotOf(id))).toEqual([...live.values()]);
    expect(dead.filter((id) => table.slotOf(id) !== NO_SLOT)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: runs(15) });
});

test("one slot reused many times never answers to an old id", () => {
  const table = new EntityTable();
  const first = table.ids[table.allocate()];
  for (let i = 0; i < 70_000; i++) {
    table.release(0);
    table.allocate();
    if (table.slotOf(first) !== NO_SLOT) throw new Error(`aliased after ${i}`);
  }
  expect(table.capacity).toBe(64);
});

test("running out of ids is an error rather than a wrap", () => {
  const table = new EntityTable();
  table.allocate(LAST_ENTITY);
  expect(() => table.allocate()).toThrow("used all its");
  expect(table.count).toBe(1);
});
