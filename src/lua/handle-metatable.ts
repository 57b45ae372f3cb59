import { EcsError } from "../core/errors.js";
import { Args } from "./args.js";
import { Handle } from "./handle.js";
import { defineNatives, native } from "./native.js";
import { binaryOf, isTextual, NIL, type Table, text, typeName, type Value } from "./values.js";

/** The metamethods of all handles. The interpreter calls one only for a handle that implements it. */
export function fillHandleMetatable(metatable: Table): Table {
  const self = (args: Args): Handle => args.at(0) as Handle;
  defineNatives(metatable, {
    __tostring: (args) => text(self(args).describe()),
    __len: (args) => self(args).length?.() ?? 0,
    __call: (args) => self(args).call?.(new Args(args.vm, self(args).typeName, args.rest(1))),
    __concat: (args) => {
      const [left, right] = [concatenated(args.at(0)), concatenated(args.at(1))];
      args.reserve(left.length + right.length);
      return left + right;
    },
    __pairs: (args) => {
      const entries = self(args).entries?.() ?? new Args(args.vm, "pairs", args.values).fail(0, "table");
      let next = 0;
      return native("next", () => entries[next++] ?? NIL);
    },
  });
  for (const op of ["add", "sub", "mul", "div", "unm"] as const) {
    const operator = native(`__${op}`, (args) => {
      const [a, b] = [args.at(0), args.at(1)];
      return (a instanceof Handle && a.arith ? a : (b as Handle)).arith?.(op, a, b);
    });
    metatable.set(`__${op}`, operator);
  }
  metatable.set("__metatable", "locked");
  return metatable;
}

function concatenated(value: Value): string {
  if (value instanceof Handle) return text(value.describe());
  if (isTextual(value)) return binaryOf(value);
  throw new EcsError(`attempt to concatenate a ${typeName(value)} value`);
}
