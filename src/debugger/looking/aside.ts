import type { Runtime } from "../../engine/runtime.js";

/** Returns what puts an object's own fields back. Meanwhile it has copies of those that are arrays. */
function remember(object: object): () => void {
  const fields: Record<string, unknown> = { ...object };
  for (const name in fields) {
    const value = fields[name];
    if (Array.isArray(value)) Reflect.set(object, name, value.slice());
  }
  return () => void Object.assign(object, fields);
}

/**
 * Does `work`, which may run Lua, in the middle of anything, and with a budget of its own. Afterwards the VM is as it
 * was, down to the instructions that are left and the next address that `tostring` will show.
 */
export function aside<Result>({ vm }: Runtime, work: () => Result): Result {
  const { fuel, reserve, count, depth, deepest, nesting, profiler } = vm;
  const results = vm.results.slice(0, count);
  const restores = [remember(vm.budget), remember(vm.unwinding), remember(vm.errors), vm.addresses.lend()];
  vm.profiler = vm.unwinding.onFail = undefined;
  vm.budget.depth = 0;
  vm.budget.enter();
  try {
    return work();
  } finally {
    for (const restore of restores) restore();
    for (let i = 0; i < results.length; i++) vm.results[i] = results[i];
    Object.assign(vm, { fuel, reserve, count, depth, deepest, nesting, profiler });
    if (vm.stopped) vm.budget.interrupt();
  }
}
