// A kernel is a system's `each`, inlined into a loop over a list of slots. Each entity's call is a run with a budget of
// its own, but one that stays quiet never has to touch that.

import type { Cursor } from "../../core/queries/cursor.js";
import type { Query } from "../../core/queries/query.js";
import type { Returned } from "../../lua/calls/results.js";
import type { Candidate } from "../../lua/compiler/compiler.js";
import { Wakefulness } from "../../lua/compiler/emit/emitter.js";
import { identifier } from "../../lua/compiler/emit/expressions.js";
import type { FunctionSource } from "../../lua/compiler/emit/variables.js";
import { InlinedCall } from "../../lua/compiler/inlined-call.js";
import { bindArguments } from "../../lua/compiler/operations/calls.js";
import type { Translation } from "../../lua/compiler/translation.js";
import type { Closure } from "../../lua/functions.js";
import { ENTRY_COST } from "../../lua/tasks/runner.js";
import { float } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { bridgeOf } from "./bridge-of.js";
import { componentAt, entityAt } from "./entities.js";

const SLOT = identifier("slot");

/** What a kernel works on. */
export interface Visit extends Candidate {
  readonly cursor: Cursor;
  /** The entity whose call has last done anything that may fail. */
  visited: number;
  /** Asked after each call that did not stay quiet. */
  mayGoOn(): boolean;
}

/**
 * Visits the cursor's slots up to `end`, or fewer. It follows the protocol of a native's `run`. The cursor is then at
 * the next entity.
 */
export type Kernel = (end: number) => Returned;

function source(code: Translation, fn: Closure, query: Query): FunctionSource {
  const bridge = bridgeOf(code);
  const args = [
    entityAt(code, SLOT),
    ...query.stores.map((store) => componentAt(code, store, SLOT)),
    code.known(float(bridge.world.dt)),
  ];
  const finish = (): void => {
    const { state } = code;
    if (state.wakefulness !== Wakefulness.Awake) code.emit("if (!awake) continue entities;");
    if (state.wakefulness === Wakefulness.Quiet) return;
    state.wakefulness = Wakefulness.Awake;
    code.payUp();
    code.emit("cursor.index = i + 1; if (visit.mayGoOn()) continue prologue; return null;");
  };
  const call = new InlinedCall(code, fn.proto, code.known(fn), { wanted: 0, take: finish });
  code.state.cost = ENTRY_COST;
  bindArguments(call, { fixed: args });
  call.run();
  const body = [
    "const depth = vm.depth, { cursor } = visit, { slots } = cursor.list;",
    // With an index that lives across both loops, V8 makes the inner one half as fast.
    "prologue: for (;;) { var i = cursor.index | 0;",
    code.prologue.copy(),
    `if (${code.constant(code.unit)}.discarded) break;`,
    "const disturbed = !cursor.undisturbed;",
    "entities: for (; i < end; i++) {",
    "var slot = slots[i], awake = false;",
    "if (disturbed && !cursor.stillMatches(slot)) continue;",
    code.body,
    `} ${code.promotion.stores} break; }`,
    "cursor.index = i; return null;",
  ];
  return { parameters: ["end"], body };
}

export function compileKernel({ vm, world }: Bridge, visit: Visit, fn: Closure, query: Query): Kernel | undefined {
  const surroundings = {
    waking: "visit.visited = table.ids[slot]; vm.budget.renew();",
    leaving: "cursor.index = i + 1;",
  };
  return vm.compiler?.compile(visit, fn.proto, (code) => source(code, fn, query), {
    surroundings,
    scope: { visit, table: world.table },
  });
}
