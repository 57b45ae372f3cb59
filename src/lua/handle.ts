import { EcsError } from "../core/errors.js";
import type { Args, Results } from "./args.js";
import type { Table, Value } from "./values.js";

export type Arithmetic = "add" | "sub" | "mul" | "div" | "unm";

/** An object of the engine as Lua sees it. It is the userdata itself, so one object is always one Lua value. */
export abstract class Handle {
  /** `family` is what the compiler tells it by: handles with the same members share one. */
  constructor(readonly family: object) {}

  abstract readonly typeName: string;

  /** `handle[key]` */
  abstract index(key: Value): Value;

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

/** An object of the host, which does all that it does through its metatable. */
export class Userdata {
  constructor(
    readonly metatable: Table,
    readonly content: object,
    /** For plain data: a copy as it is now. */
    readonly toTable?: () => Table,
  ) {}
}
