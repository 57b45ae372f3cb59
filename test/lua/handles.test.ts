import { describe, expect, it } from "vitest";
import type { Args } from "../../src/lua/args.js";
import { type Arithmetic, Handle } from "../../src/lua/handle.js";
import { text, textOf, typeName, type Value } from "../../src/lua/values.js";
import { harness } from "./harness.js";

class Plain extends Handle {
  readonly typeName: string = "rock";

  constructor() {
    super(Plain);
  }

  index(key: Value): Value {
    throw new Error(`no field ${textOf(key)}`);
  }
}

class Box extends Plain {
  override readonly typeName = "box";
  content = 0;

  override index(): Value {
    return this.content;
  }
  override assign(_key: Value, value: Value): void {
    this.content = value;
  }
  override describe = () => `box of ${this.content}`;
  override entries = (): [Value, Value][] => [[text("content"), this.content]];
  override length = () => 3;
  override call = (args: Args) => args.integer(0) * 2;
  override equals = (other: Handle) => other instanceof Box;
  override arith = (op: Arithmetic, a: Value, b: Value) => text(`${typeName(a)} ${op} ${typeName(b)}`);
}

function withHandles() {
  const lua = harness();
  const handles = { rock: new Plain(), box: new Box(), other: new Box() };
  for (const [name, handle] of Object.entries(handles)) lua.vm.setGlobal(name, handle);
  return lua;
}

describe("a handle", () => {
  it.each([
    ["box.n = 4 print(box.n, setmetatable({}, { __index = box }).n)", "4\t4"],
    ["print(box, 'a ' .. box, box .. 1, type(box))", "box of 0\ta box of 0\tbox of 01\tuserdata"],
    ["for k, v in pairs(box) do print(k, v) end", "content\t0"],
    ["print(#box, box(4), box == other, box == rock, ({ [box] = 1 })[other])", "3\t8\ttrue\tfalse\tnil"],
    ["print(box + 1, 2 * box, rock - box, -box)", "box add number\tnumber mul box\trock sub box\tbox unm box"],
    ["print(getmetatable(box))", "locked"],
  ])("runs %s", (code, expected) => {
    expect(withHandles().printed(code)).toBe(expected);
  });

  it.each([
    ["return rock.size", "no field size"],
    ["rock.size = 1", "cannot assign to a field of rock"],
    ["rock()", "attempt to call a rock value (global 'rock')"],
    ["return #rock", "attempt to get length of a rock value (global 'rock')"],
    ["return rock + 1", "attempt to perform arithmetic on a rock value (global 'rock')"],
    ["return box % 1", "attempt to perform arithmetic on a box value (global 'box')"],
    ["return box < rock", "attempt to compare box with rock"],
    ["return box .. nil", "attempt to concatenate a nil value"],
    ["pairs(rock)", "bad argument #1 to 'pairs' (table expected, got rock)"],
    ["box('x')", "bad argument #1 to 'box' (number expected, got string)"],
    ["table.insert(box, 1)", "bad argument #1 to 'insert' (table expected, got box)"],
    ["rawset(box, 1, 1)", "bad argument #1 to 'rawset' (table expected, got box)"],
    ["setmetatable(box, {})", "bad argument #1 to 'setmetatable' (table expected, got box)"],
  ])("refuses %s", (code, message) => {
    expect(withHandles().failure(`\n${code}`).message).toBe(`game.lua:2: ${message}`);
  });

  it("can tell a method call from a read", () => {
    const { vm, printed } = harness();
    const seen: boolean[] = [];
    class Spy extends Plain {
      override index(): Value {
        seen.push(vm.inMethodCall);
        return vm.native("method", () => undefined);
      }
    }
    vm.setGlobal("spy", new Spy());
    printed("spy:method() spy.method()");
    expect(seen).toEqual([true, false]);
  });
});
