// A save does not say which entities had timers, so in a new process only a system's code can tell that it starts any.
import { outlineOf } from "../../lua/bytecode/literal-calls.js";
import { Closure } from "../../lua/functions.js";
import type { ScriptSystem } from "./script-system.js";

const STARTS_WORK = /:(after|every|startTask)$/;

/** The `activity` of each `added` system that has entities, and whose `each` starts a timer or task on one. */
export function likelyStarters(systems: Iterable<ScriptSystem>): string[] {
  return [...systems].flatMap(({ hooks: { each }, entry, watchesAdded }) => {
    const starts =
      watchesAdded && each instanceof Closure && outlineOf(each).calls.some(({ name }) => STARTS_WORK.test(name));
    return entry && starts ? entry.activity : [];
  });
}
