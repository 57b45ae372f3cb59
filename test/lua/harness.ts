import { Random } from "../../src/core/random.js";
import type { ScriptError } from "../../src/lua/errors/script-error.js";
import type { RunOptions, Task } from "../../src/lua/tasks/task.js";
import { Vm, type VmOptions } from "../../src/lua/vm.js";

/** A VM with `wait()`, which parks the task in `parked`; `spawn(fn, ...)`, a nested run; and `call(fn, ...)`. */
export function harness(options: Partial<VmOptions> = {}, files: Record<string, string> = {}) {
  const chunks: Uint8Array[] = [];
  const errors: ScriptError[] = [];
  const warnings: string[] = [];
  const parked: Task[] = [];
  const vm = new Vm({
    random: new Random(),
    write: (bytes) => chunks.push(bytes),
    onError: (error) => errors.push(error),
    onWarning: (warning) => warnings.push(warning),
    findModule: (path) => (Object.hasOwn(files, path) ? { name: path, text: files[path] } : undefined),
    ...options,
  });
  const define = (name: string, body: Parameters<Vm["native"]>[1]) => vm.setGlobal(name, vm.native(name, body));
  define("wait", (args) =>
    vm.suspend(args, (task) => {
      parked.push(task);
      return () => void parked.splice(parked.indexOf(task), 1);
    }),
  );
  define("spawn", (args) => vm.run(args.fn(0), args.rest(1)));
  define("call", (args) => vm.call(args.fn(0), args.rest(1)));
  const load = (text: string) => vm.load({ name: "game.lua", text });
  const run = (text: string, runOptions?: RunOptions) => vm.run(load(text), [], runOptions);
  /** What was printed since it was last asked for. */
  const output = (encoding: BufferEncoding = "utf8") => Buffer.concat(chunks.splice(0)).toString(encoding).trimEnd();
  /** What a script prints. It must not fail. */
  const printed = (text: string) => {
    run(text);
    if (errors.length > 0) throw errors[0];
    return output();
  };
  /** The error that a script ends with. */
  const failure = (text: string) => {
    run(text);
    const error = errors.pop();
    if (!error) throw new Error("the script did not fail");
    return error;
  };
  return { vm, errors, warnings, parked, define, load, run, output, printed, failure };
}
