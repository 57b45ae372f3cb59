import type { Table } from "#fengari";
import { EcsError } from "../core/errors.js";
import { Args } from "./args.js";
import type { Handle } from "./handle.js";
import { defineNatives, native } from "./native.js";
import { tableSet } from "./tables.js";
import { binary, binaryOf, boolean, handleOf, integer, isTextual, NIL, text, typeName, type Value } from "./values.js";

/** The metamethods of all handles. The interpreter calls one only for a handle that implements it. */
export function fillHandleMetatable(metatable: Table): void {
  const self = (args: Args): Handle => args.at(0).value;
  defineNatives(metatable, {
    __tostring: (args) => text(self(args).describe()),
    __len: (args) => integer(self(args).length?.() ?? 0),
    __call: (args) => self(args).call?.(new Args(args.thread, self(args).typeName, 1)),
    __eq: (args) => {
      const [a, b] = [handleOf(args.at(0)), handleOf(args.at(1))];
      return boolean(a !== undefined && b !== undefined && (a.equals?.(b) ?? false));
    },
    __concat: (args) => {
      const [left, right] = [concatenated(args.at(0)), concatenated(args.at(1))];
      args.reserve(left.length + right.length);
      return binary(left + right);
    },
    __pairs: (args) => {
      const entries = self(args).entries?.() ?? new Args(args.thread, "pairs").fail(0, "table");
      let next = 0;
      return native("next", () => entries[next++] ?? NIL);
    },
  });
  for (const op of ["add", "sub", "mul", "div", "unm"] as const) {
    const operator = native(`__${op}`, (args) => {
      const [a, b] = [args.at(0), args.at(1)];
      return (handleOf(a)?.arith ? handleOf(a) : handleOf(b))?.arith?.(op, a, b);
    });
    tableSet(metatable, `__${op}`, operator);
  }
  tableSet(metatable, "__metatable", text("locked"));
}

function concatenated(value: Value): string {
  const handle = handleOf(value);
  if (handle) return binaryOf(text(handle.describe()));
  if (isTextual(value)) return binaryOf(value);
  throw new EcsError(`attempt to concatenate a ${typeName(value)} value`);
}
