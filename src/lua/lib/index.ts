import type { Vm } from "../vm.js";
import { openBase } from "./base.js";
import { coroutineLibrary } from "./coroutine.js";
import { debugLibrary } from "./debug.js";
import { mathLibrary } from "./math.js";
import { osLibrary } from "./os.js";
import { openOutput } from "./output.js";
import { stringLibrary } from "./strings/string.js";
import { utf8Library } from "./strings/utf8.js";
import { tableLibrary } from "./table.js";

/** All that a script can reach of Lua's standard library. */
export function openLibraries(vm: Vm): void {
  const table = tableLibrary(vm);
  openBase(vm);
  openOutput(vm);
  vm.setGlobal("unpack", table.get("unpack"));
  const libraries = {
    _G: vm.globals,
    coroutine: coroutineLibrary(vm),
    debug: debugLibrary(vm),
    math: mathLibrary(vm),
    os: osLibrary(vm),
    string: stringLibrary(vm),
    table,
    utf8: utf8Library(vm),
  };
  for (const [name, library] of Object.entries(libraries)) vm.modules.addLibrary(name, library);
}
