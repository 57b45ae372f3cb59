import type { Table } from "#fengari";
import { EcsError } from "../core/errors.js";
import type { Args, Results } from "./args.js";
import type { Value } from "./values.js";

export type Arithmetic = "add" | "sub" | "mul" | "div" | "unm";

/** An object of the engine as Lua sees it. It is the userdata itself, so one object is always one Lua value. */
export abstract class Handle {
  /** The interpreter knows a handle by this. */
  readonly metatable: Table;

  constructor(vm: { readonly handleMetatable: Table }) {
    this.metatable = vm.handleMetatable;
  }

  abstract readonly typeName: string;

  /** `handle[key]`. It must set `out`, and do so last: `out` may be the slot of the key or of the handle. */
  abstract index(key: Value, out: Value): void;

  /** `handle[key] = value` */
  assign(_key: Value, _value: Value): void {
    throw new EcsError(`cannot assign to a field of ${this.describe()}`);
  }

  /** For `tostring` and `..`. */
  describe(): string {
    return this.typeName;
  }

  /** For `pairs`. */
  entries?(): [Value, Value][];
  length?(): number;
  /** `args` does not include the handle. */
  call?(args: Args): Results;
  /** Asked only about another handle, of any class. */
  equals?(other: Handle): boolean;
  /** This handle is `a`, or `b`, or both. */
  arith?(op: Arithmetic, a: Value, b: Value): Value;
}
