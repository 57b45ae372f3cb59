import { Wakefulness } from "../emit/emitter.js";
import { Cause } from "../exits.js";
import type { InlinedCall } from "../inlined-call.js";
import type { Translation } from "../translation.js";

/** The key of a fact: the unit's size when the budget was last found to have its margin left. */
export const MARGIN = "margin";
const WIDEST_MARGIN = 200_000;
/** No instruction costs more than this without a call out. */
const MAX_COST = 100;
/** What the loops of a quiet call may run. The host is not asked whether to stop meanwhile, so it is not much. */
const MAX_QUIET_COST = 10_000;

/** Whether a call that is still quiet here is sure to be within the limit. */
export function quietPathsFit({ size, vm }: Translation): boolean {
  return (size + 1) * MAX_COST + MAX_QUIET_COST < vm.budget.limit;
}

/** The condition under which the budget lacks this much more than is owed, or nothing if it cannot. */
function shortOf(code: Translation, more: string): string | undefined {
  if (!quietPathsFit(code)) code.wake();
  const { wakefulness } = code.state;
  if (wakefulness === Wakefulness.Quiet) return undefined;
  const lacks = `vm.fuel + vm.reserve < ${code.state.owed()} + ${more}`;
  return wakefulness === Wakefulness.Awake ? lacks : `awake && ${lacks}`;
}

/** For a native that calls `vm.charge`, with no more than its call's instructions may cost. */
export function charge(code: Translation, cost: number): void {
  const short = shortOf(code, `${cost}`);
  if (short) code.guard(`!(${short})`);
  code.state.cost += cost;
}

/** At an Enter. */
export function checkOnEntry(call: InlinedCall): void {
  const { code, caller } = call;
  const { state, surroundings, compiler } = code;
  if (!caller && !surroundings) {
    code.emit(compiler.debugging ? `if (vm.fuel < 0) ${code.exit(Cause.Planned)}` : `${checkFuel(call, "0")};`);
    return;
  }
  // Only the limit itself is looked for here, and with a margin, so that one check serves for the calls that follow.
  const margin = Math.min(Math.floor(code.vm.budget.limit / 100), WIDEST_MARGIN);
  const checkedAt = (state.facts.get(MARGIN) as number | undefined) ?? -Infinity;
  const short = (code.size - checkedAt + 1) * MAX_COST < margin ? undefined : shortOf(code, `${margin}`);
  if (short === undefined) return;
  code.emit(`if (${short}) ${code.exit(Cause.Planned)}`);
  if (state.wakefulness === Wakefulness.Awake) state.facts.set(MARGIN, code.size);
}

/** At a Loop, where all that is owed is in one variable. */
export function checkInLoop(call: InlinedCall): void {
  const { code } = call;
  const { wakefulness, varyingCost: owed } = code.state;
  const only = (condition: string): string => (wakefulness === Wakefulness.Mixed ? `${condition} && ` : "");
  if (wakefulness !== Wakefulness.Awake) {
    code.emit(`if (${only("!awake")}${owed} > ${MAX_QUIET_COST}) ${code.exit(Cause.LongLoop)}`);
  }
  if (wakefulness === Wakefulness.Quiet) return;
  if (code.compiler.debugging) code.emit(`if (${only("awake")}${owed} > vm.fuel) ${code.exit(Cause.Planned)}`);
  else {
    const checking = `${code.surroundings?.leaving ?? ""} ${owed} = ${checkFuel(call, `${owed}`)};`;
    code.emit(wakefulness === Wakefulness.Mixed ? `if (awake) { ${checking} }` : checking);
  }
}

function checkFuel(call: InlinedCall, owed: string): string {
  const { code } = call;
  return code.call(code.compiler.checkFuel, code.constant(call.site()), "depth", owed);
}
