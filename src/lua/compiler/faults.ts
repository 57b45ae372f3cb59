// Bugs in the JIT itself. The function that one shows up in is left to the interpreter for good.
import { messageOf } from "../../core/errors.js";
import type { Proto } from "../bytecode/proto.js";
import type { Unit } from "./unit.js";

/** The start of a stack trace: its heading, the frame that threw, and the caller of that if it is a helper. */
const TOP_LINES = 3;
const MAX_UNITS = 1000;
const UNIT_NAME = /\bjitUnit\d+/;

export class JitFaults {
  /** The message of the first fault of each function that has had one. */
  readonly byFunction = new Map<Proto, string>();
  /** The latest units, by the names that stack traces show. A WeakRef would keep each until the event loop turns. */
  private readonly units = new Map<string, Unit>();
  private named = 0;

  constructor(private readonly onFault?: (place: string, thrown: unknown) => void) {}

  record(proto: Proto, thrown: unknown): void {
    if (!this.byFunction.has(proto)) this.byFunction.set(proto, messageOf(thrown));
    this.onFault?.(proto.place, thrown);
  }

  /** A name for the unit's JavaScript function, by which `blame` finds it. */
  nameFor(unit: Unit): string {
    const name = `jitUnit${++this.named}`;
    this.units.set(name, unit);
    this.units.delete(`jitUnit${this.named - MAX_UNITS}`);
    return name;
  }

  /**
   * Discards the unit if generated code threw this by mistake. The call that it was in cannot go on, since its
   * variables are gone; a handler that kept them would slow all generated code.
   */
  blame(thrown: unknown): void {
    if (!(thrown instanceof TypeError || thrown instanceof ReferenceError)) return;
    const [name = ""] = UNIT_NAME.exec(thrown.stack?.split("\n", TOP_LINES).join() ?? "") ?? [];
    const unit = this.units.get(name);
    if (unit === undefined) return;
    unit.discard();
    const [outermost] = unit.protos;
    this.record(outermost, thrown);
  }
}
