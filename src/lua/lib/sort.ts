// `table.sort`. It compares and swaps in the order of C Lua's quicksort, so that equal items end up where they do there.
import { EcsError } from "../../core/errors.js";
import type { Args } from "../args.js";
import { answer, behindBarrier, call } from "../calls/call.js";
import { Closure, type LuaFunction } from "../functions.js";
import { compare } from "../interpreter/operators.js";
import { isTruthy, NIL, type Table, type Value } from "../values.js";
import type { Vm } from "../vm.js";
import { isPlainList, type List, writableList } from "./table.js";

/** A shorter stretch always takes its middle as the pivot. */
const SCATTERED_FROM = 100;

export function sort(args: Args): undefined {
  const { vm } = args;
  const list = writableList(args);
  const size = list.length();
  if (size <= 1) return;
  if (size >= 2 ** 31 - 1) args.reject(0, "array too big");
  const order = args.isNil(1) ? undefined : args.fn(1);
  behindBarrier(vm, () => new Sorter(vm, list, order).sort(1, size, 0));
}

class Sorter {
  private readonly depth: number;
  private readonly plain: Table | undefined;

  constructor(
    private readonly vm: Vm,
    private readonly list: List,
    private readonly order: LuaFunction | undefined,
  ) {
    this.depth = vm.depth;
    this.plain = isPlainList(list.subject) ? list.subject : undefined;
  }

  /** `scatter` stands in for C Lua's random number, so that a script sorts the same way on every run. */
  sort(from: number, to: number, seed: number): void {
    for (let low = from, high = to, scatter = seed; low < high; ) {
      this.orderPair(low, high);
      if (high - low === 1) return;
      const quarter = (high - low) >> 2;
      const scattered = high - low >= SCATTERED_FROM && scatter !== 0;
      const middle = scattered ? (scatter % (2 * quarter)) + low + quarter : Math.floor((low + high) / 2);
      if (!this.orderPair(low, middle)) this.orderPair(middle, high);
      if (high - low === 2) return;
      const split = this.partition(low, high, middle);
      const smaller = Math.min(split - low, high - split);
      if (split - low < high - split) {
        this.sort(low, split - 1, scatter);
        low = split + 1;
      } else {
        this.sort(split + 1, high, scatter);
        high = split - 1;
      }
      if ((high - low) / 128 > smaller)
        scatter = (Math.imul(scatter ^ low, 0x9e3779b1) + Math.imul(high, 0x85ebca6b)) >>> 1;
    }
  }

  /** Swaps two items if the second comes first, and says whether it did. */
  private orderPair(first: number, second: number): boolean {
    const a = this.get(first);
    const b = this.get(second);
    if (!this.precedes(b, a)) return false;
    this.set(first, b);
    this.set(second, a);
    return true;
  }

  /** Returns where the pivot ends up. */
  private partition(low: number, high: number, middle: number): number {
    const pivot = this.get(middle);
    this.set(middle, this.get(high - 1));
    this.set(high - 1, pivot);
    for (let left = low, right = high - 1; ; ) {
      let large = this.get(++left);
      for (; this.precedes(large, pivot); large = this.get(++left)) if (left === high - 1) throw invalidOrder();
      let small = this.get(--right);
      for (; this.precedes(pivot, small); small = this.get(--right)) if (right < left) throw invalidOrder();
      if (right < left) {
        this.set(high - 1, large);
        this.set(left, pivot);
        return left;
      }
      this.set(left, small);
      this.set(right, large);
    }
  }

  private precedes(a: Value, b: Value): boolean {
    const { vm, order, depth } = this;
    vm.charge(2);
    if (order instanceof Closure) return isTruthy(answer(vm, depth, order.proto.entry(order, a, b)));
    if (order === undefined && typeof a === "number" && typeof b === "number") return a < b;
    return isTruthy(answer(vm, depth, order ? call(vm, order, [a, b]) : compare(vm, a, b, false)));
  }

  // The comparison may change the table, so each access looks at it anew.
  private get(key: number): Value {
    const items = this.plain?.items;
    return (items !== undefined && key < items.length ? items[key] : NIL) ?? this.list.get(key);
  }

  private set(key: number, value: Value): void {
    const items = this.plain?.items;
    if (items !== undefined && key < items.length && items[key] !== NIL && value !== NIL) items[key] = value;
    else this.list.set(key, value);
  }
}

function invalidOrder(): EcsError {
  return new EcsError("invalid order function for sorting");
}
