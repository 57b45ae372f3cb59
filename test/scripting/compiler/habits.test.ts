// The habits of the benchmark. Their speed is measured there; here, counters show that each stays on the fast path.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Cause } from "../../../src/lua/compiler/exits.js";
import { start } from "../../support/script.js";

const read = (name: string) => readFileSync(new URL(`../../../bench/lua/habits/${name}.lua`, import.meta.url), "utf8");
const chunk = (name: string, args = "") => `(function(...) ${read(name)} end)(${args})`;
const NAMES = [...read("habits").matchAll(/^(?:function habits\.|habits\[")([\w-]+)/gm)].map(([, name]) => name);

/** These are compiled with a call that few entities reach, if any. */
const WITH_A_RARE_CALL = ["rare-call", "recursion", "destroy"];

function settled(name: string, compile: boolean) {
  const source = `checksum = ${chunk("over-engine", `${chunk("habits")}["${name}"], ${chunk("create")}, 120`)}`;
  const { engine, messages } = start(source, { physics: false, compile });
  engine.step(100);
  expect(messages()).toEqual([]);
  return engine;
}

test.each(NAMES)("%s gives the interpreter's world", (name) => {
  expect(settled(name, true).save()).toBe(settled(name, false).save());
});

test.each(NAMES)("%s settles in a kernel that calls nothing", (name) => {
  const engine = settled(name, true);
  const { loop } = engine.systems.byName.get("habit");
  const { unit, singleVisits } = loop;
  const exitsTaken = () => unit.exits.reduce((sum, { taken }) => sum + taken, 0);
  const before = exitsTaken();
  let woken = 0;
  engine.vm.budget.renew = new Proxy(engine.vm.budget.renew, {
    apply: (renew, budget) => ++woken && renew.call(budget),
  });
  engine.step(5);
  expect(loop.unit, "the kernel").toBe(unit);
  expect(loop.singleVisits, "interpreted visits").toBe(singleVisits);
  expect(exitsTaken(), "deoptimisations").toBe(before);
  // One for each batch, and a few for the rare calls.
  expect(woken, "calls that needed a budget").toBeLessThan(15);
  const calls = unit.exits.filter(({ cause }) => cause === Cause.Aftermath);
  if (!WITH_A_RARE_CALL.includes(name))
    expect(calls.map(({ proto, instruction }) => proto.placeOf(instruction))).toEqual([]);
});
