// What the editor's code does to the run: undone for a watch, and noticed for the console.
import { Checkpoint } from "../../engine/reload/checkpoint.js";
import type { Runtime } from "../../engine/runtime.js";
import type { Frame } from "../../lua/calls/frame.js";
import { HeapSnapshot } from "../../lua/reload/heap-snapshot.js";
import type { Value } from "../../lua/values.js";
import { Scope } from "../../scripting/ownership.js";
import { dataTable } from "../../scripting/world.js";
import { localsOf } from "./locals.js";

const LOCKED = "a watch may not change the world; use the debug console";

function rootsOf(frame: Frame | undefined): Value[] {
  return frame ? [frame.closure, ...localsOf(frame).map(({ value }) => value)] : [];
}

/** Takes back what `work` does to Lua's tables and variables, ends what it starts, and lets no entity come or go. */
export function undoing<Result>(runtime: Runtime, frame: Frame | undefined, work: () => Result): Result {
  const { ownership } = runtime.bridge;
  const { lifecycle } = runtime.world;
  const [{ trial, defining }, { lock }] = [ownership, lifecycle];
  dataTable(runtime.bridge);
  const checkpoint = new Checkpoint(runtime);
  const scope = new Scope("", 0);
  for (const root of rootsOf(frame)) checkpoint.preserve(root);
  scope.loading = true;
  Object.assign(ownership, { trial: checkpoint, defining: scope });
  lifecycle.lock = LOCKED;
  try {
    return work();
  } finally {
    lifecycle.lock = lock;
    Object.assign(ownership, { trial, defining });
    scope.cancelAll();
    checkpoint.restore();
  }
}

/** Returns what tells whether the entities, or the Lua values in reach, have changed since. */
export function changeDetector({ vm, world, bridge }: Runtime, frame: Frame | undefined): () => boolean {
  const heap = new HeapSnapshot();
  for (const root of [vm.globals, dataTable(bridge), ...rootsOf(frame)]) heap.add(root);
  const stamp = (): string =>
    `${world.table.nextId} ${world.count} ${world.stores.all.map((store) => store && [store.count, store.writes])}`;
  const before = stamp();
  return () => stamp() !== before || heap.changed;
}
