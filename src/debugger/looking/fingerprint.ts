import type { Runtime } from "../../engine/runtime.js";
import type { Frame } from "../../lua/calls/frame.js";
import { tableEntries } from "../../lua/tables.js";
import { localsOf, upvaluesOf } from "./locals.js";
import { preview } from "./preview.js";

const MOST_GLOBALS = 1000;

/** What a person would see first of a moment. A replay that has gone another way is unlikely to show the same. */
export function fingerprintOf({ vm, world }: Runtime, frame: Frame | undefined): string {
  const locals = frame ? [...localsOf(frame), ...upvaluesOf(vm, frame)].map(({ value }) => value) : [];
  const globals = tableEntries(vm.globals, MOST_GLOBALS).map(([, value]) => value);
  const values = [...locals, ...globals].map((value) => preview(vm, value));
  return [world.tick, world.count, world.table.nextId, ...world.generator.state, ...values].join("\n");
}
