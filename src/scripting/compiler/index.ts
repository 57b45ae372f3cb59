// The system compiler turns the bytecode of a system's `each` into a JavaScript loop over the columns. fengari remains
// the definition of what the code means: whatever is not compiled sends that one entity, untouched, to the interpreter.
import type { Bridge } from "../bridge.js";
import type { Compiler } from "../systems/each-loop.js";
import { CompiledLoop } from "./compiled-loop.js";
import { Facts } from "./facts.js";
import { findNatives } from "./natives/index.js";

/** Call it once the engine's globals are set, and before any script runs. */
export function createCompiler(bridge: Bridge): Compiler {
  const natives = findNatives(bridge);
  return (fn, query, cursor) => new CompiledLoop({ bridge, natives, query, facts: new Facts() }, fn, cursor);
}
