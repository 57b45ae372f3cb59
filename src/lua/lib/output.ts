import type { Args } from "../args.js";
import { defineNatives } from "../native.js";
import { tableSet } from "../tables.js";
import { binaryToBytes } from "../text/bytes.js";
import { luaString } from "../text/tostring.js";
import { tableValue } from "../values.js";
import type { Vm } from "../vm.js";

const WRITE_COST = 300;

/** `print`, `io.write` and `io.stdout`. */
export function openOutput(vm: Vm): void {
  const write = (args: Args, from: number, piece: (i: number) => string, separator = "", end = ""): void => {
    let output = "";
    for (let i = from; i < args.count; i++) {
      output += (i > from ? separator : "") + piece(i);
      args.thread.l_G.checkLength(output.length);
    }
    args.charge(WRITE_COST + output.length);
    vm.options.write(binaryToBytes(output + end));
  };
  const stdout = tableValue(vm.newTable());
  const writer = (from: number) => (args: Args) => {
    write(args, from, (i) => args.binary(i));
    return stdout;
  };
  defineNatives(stdout.value, { write: writer(1), flush: () => stdout, setvbuf: () => stdout });
  defineNatives(vm.globals, {
    print: (args) => void write(args, 0, (i) => luaString(args.thread, args.at(i)), "\t", "\n"),
  });
  const io = defineNatives(vm.newTable(), { write: writer(0), flush: () => stdout });
  tableSet(io, "stdout", stdout);
  vm.modules.addLibrary("io", io);
}
