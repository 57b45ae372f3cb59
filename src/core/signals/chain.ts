import { EcsError } from "../errors.js";
import { LIMITS } from "../limits.js";

/** Chains this short are everyday work, and are neither counted nor dropped. */
const SHALLOW = 4;

/** A loop that emits twice a round runs out of time and memory long before it is 100 long. */
const MOST_DEEP_EMITS = 250_000;

/** Follows one world's emits from handler to handler, and cuts a chain that does not end. */
export class SignalChain {
  /** How many emits led to the handler that is running; 0 outside any. */
  depth = 0;
  private deepEmits = 0;
  private cut = false;

  constructor(readonly report: (error: unknown) => void) {}

  /** Whether an emit at `depth` may go ahead. The first that may not is reported. */
  admits(depth: number, signal: { readonly name: string }): boolean {
    if (depth <= SHALLOW) return true;
    if (this.cut) return false;
    if (depth <= LIMITS.signalChain && ++this.deepEmits <= MOST_DEEP_EMITS) return true;
    this.cut = true;
    const size = depth > LIMITS.signalChain ? `a chain of ${LIMITS.signalChain}` : `${MOST_DEEP_EMITS} branching`;
    this.report(
      new EcsError(`signal loop: ${signal.name} was cut after ${size} calls; give it a condition that ends it`),
    );
    return false;
  }

  /** Whether an emit queued at `depth` belongs to a loop that was cut since. */
  drops(depth: number): boolean {
    return this.cut && depth > SHALLOW;
  }

  /** Back at `depth`, with all that an emit set off now done. */
  unwindTo(depth: number): void {
    this.depth = depth;
    if (depth > 1) return;
    this.deepEmits = 0;
    this.cut = false;
  }
}
