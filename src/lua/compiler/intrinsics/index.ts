import type { Native } from "../../functions.js";
import type { Table } from "../../values.js";
import type { Vm } from "../../vm.js";
import type { Intrinsic, Intrinsics } from "../dialect.js";
import { BASE, STRINGS, TABLES } from "./library.js";
import { MATH } from "./math.js";

/** By the function itself, not its name, so call this before any script could replace one. */
export function findIntrinsics({ globals }: Vm): Map<object, Intrinsic> {
  const libraries: [Table, Intrinsics][] = [
    [globals, BASE],
    [globals.get("math") as Table, MATH],
    [globals.get("string") as Table, STRINGS],
    [globals.get("table") as Table, TABLES],
  ];
  return new Map(
    libraries.flatMap(([library, intrinsics]) =>
      Object.entries(intrinsics).map(([name, intrinsic]) => [(library.get(name) as Native).family, intrinsic] as const),
    ),
  );
}
