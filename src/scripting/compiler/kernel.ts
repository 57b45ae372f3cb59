// A kernel is a system's `each` as one JavaScript loop over a list of slots.
import type { LClosure } from "#fengari";
import type { Cursor } from "../../core/queries/cursor.js";
import type { Value } from "../../lua/values.js";
import { holdWrittenCells } from "./access/cells.js";
import { calleeOf } from "./bytecode/calls.js";
import { Frame } from "./bytecode/frame.js";
import { translateInstruction } from "./bytecode/instructions.js";
import { CAUSES, type Cause } from "./causes.js";
import { type Exit, render, untilDeadEnd } from "./emit/emitter.js";
import { literal, OWN_SLOT } from "./emit/expressions.js";
import { component, entity, float } from "./emit/operand.js";
import { Draft } from "./facts.js";
import { type Ending, type Subject, Translation } from "./translation.js";

const MOST_PASSES = 40;
/** Covers what the interpreter charges for an entry into Lua, and for growing its stack. */
const ENTRY_COST = 1000;
/** Loops may do this much in one call, whatever the limit is, so that an interruption is soon noticed. */
const MOST_FUEL = 2 ** 28;

/** What a kernel says besides its result. */
export interface Report {
  /** How many slots it passed over because they no longer match. */
  skipped: number;
  /** The value that an exit is to learn from. */
  met: Value;
}

export interface Kernel {
  /**
   * Visits the cursor's slots up to `end`, and returns 0. Or it leaves the cursor at an entity, and returns n for
   * `exits[n - 1]` with that entity untouched, or -n for `endings[n - 1]` with that entity done.
   */
  readonly run: (end: number) => number;
  readonly hasLoops: boolean;
  readonly exits: readonly Exit[];
  readonly endings: readonly Ending[];
  readonly layoutChecks: readonly (() => boolean)[];
}

function translate(subject: Subject, fn: Value, draft: Draft): Translation {
  const code = new Translation(subject, draft);
  const components = subject.query.stores.map((store) => component(store, OWN_SLOT));
  const args = [entity(OWN_SLOT), ...components, float(literal(code.world.dt))];
  code.place = subject.bridge.vm.placeOf(fn);
  code.charge(ENTRY_COST);
  holdWrittenCells(code);
  untilDeadEnd(() => new Frame(code, calleeOf(code, fn.value as LClosure), args, 0).run(translateInstruction));
  return code;
}

function sourceOf(code: Translation, fuel: number): string {
  const loop = render([
    "return function kernel(end) {",
    code.prologue,
    `var why = 0, skipped = 0, fuel = ${fuel}, i = cursor.index | 0;`,
    "const slots = cursor.list.slots, disturbed = !cursor.undisturbed;",
    "run: for (; i < end; i++) {",
    `var ${OWN_SLOT} = slots[i];`,
    `if (disturbed && !cursor.stillMatches(${OWN_SLOT})) { skipped++; continue; }`,
    code.opening,
    code.body,
    "}",
    ["if (why > 0) {", code.undoing, "}"],
    code.epilogue,
    "cursor.index = i; report.skipped = skipped; return why; };",
  ]);
  // V8 shares code between equal sources, even of two engines, and then no longer treats the arrays as constants.
  return `// ${Math.random()}\n${loop}`;
}

/** The kernel for things as they are now, or why there can be none. */
export function compileKernel(subject: Subject, fn: Value, cursor: Cursor, report: Report): Kernel | Cause {
  if (!fn.ttisLclosure()) return CAUSES.notLua;
  const draft = new Draft();
  let code = translate(subject, fn, draft);
  for (let passes = 1; !code.settled; passes++) {
    if (passes === MOST_PASSES) return CAUSES.tooLarge;
    code = translate(subject, fn, draft);
  }
  // All the code is paid for once beforehand, and a loop again for each round.
  const fuel = Math.floor(Math.min(subject.bridge.vm.budget.limit - code.cost, MOST_FUEL));
  if (fuel < 0) return CAUSES.budget;
  const constants = Object.fromEntries(code.constants.map((value, i) => [`k${i}`, value]));
  const { hasLoops, exits, endings, layoutChecks } = code;
  try {
    const run = code.world.code.run<Kernel["run"]>(sourceOf(code, fuel), { cursor, report, ...constants });
    return run ? { run, hasLoops, exits, endings, layoutChecks } : CAUSES.forbidden;
  } catch (error) {
    // Blocks nested too deeply for the parser's stack.
    if (error instanceof RangeError) return CAUSES.tooLarge;
    throw error;
  }
}
