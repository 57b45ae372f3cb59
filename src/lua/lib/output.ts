import { EcsError } from "../../core/errors.js";
import type { Args } from "../args.js";
import { callBack } from "../calls/call.js";
import { defineNatives } from "../native.js";
import { binaryToBytes } from "../text/bytes.js";
import { luaString } from "../text/tostring.js";
import { binaryOf, isFunction, isTextual, type Table, type Value } from "../values.js";
import type { Vm } from "../vm.js";

const WRITE_COST = 300;

function joined(args: Args, from: number, piece: (i: number) => string, separator = ""): string {
  let output = "";
  for (let i = from; i < args.count; i++) {
    output += (i > from ? separator : "") + piece(i);
    args.vm.checkLength(output.length);
  }
  args.charge(WRITE_COST + output.length);
  return output;
}

/** As in C Lua, `print` goes through the global `tostring`, which a script may have replaced. */
function printed(vm: Vm, value: Value): string {
  const tostring = vm.globals.get("tostring");
  if (tostring === vm.tostring || !isFunction(tostring)) return luaString(vm, value);
  const result = callBack(vm, tostring, [value]);
  if (!isTextual(result)) throw new EcsError("'tostring' must return a string to 'print'");
  return binaryOf(result);
}

function stream(vm: Vm, write: (bytes: string) => void): Table {
  const file: Table = defineNatives(vm.newTable(), {
    write: (args) => {
      write(joined(args, 1, (i) => args.binary(i)));
      return file;
    },
    flush: () => file,
    setvbuf: () => file,
  });
  return file;
}

/** `print`, `io.write`, `io.stdout` and `io.stderr`. */
export function openOutput(vm: Vm): void {
  const write = (bytes: string): void => vm.options.write(binaryToBytes(bytes));
  const stdout = stream(vm, write);
  defineNatives(vm.globals, {
    print: (args) => void write(`${joined(args, 0, (i) => printed(vm, args.at(i)), "\t")}\n`),
  });
  const io = defineNatives(vm.newTable(), {
    write: (args) => {
      write(joined(args, 0, (i) => args.binary(i)));
      return stdout;
    },
    flush: () => stdout,
  });
  io.set("stdout", stdout);
  io.set(
    "stderr",
    stream(vm, (bytes) => vm.options.writeError?.(binaryToBytes(bytes))),
  );
  vm.modules.addLibrary("io", io);
}
