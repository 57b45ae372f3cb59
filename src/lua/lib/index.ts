import { pack_funcs, tab_funcs, utf8_funcs } from "#fengari";
import { defineRawNatives } from "../native.js";
import { tableGet, tableSet } from "../tables.js";
import { binary } from "../values.js";
import type { Vm } from "../vm.js";
import { openBase } from "./base.js";
import { coroutineLibrary } from "./coroutine.js";
import { debugLibrary } from "./debug.js";
import { mathLibrary } from "./math.js";
import { osLibrary } from "./os.js";
import { openOutput } from "./output.js";
import { makeStrict } from "./strict.js";
import { stringLibrary } from "./string.js";

/** All that a script can reach of Lua's standard library. */
export function openLibraries(vm: Vm): void {
  const table = defineRawNatives(vm.newTable(), tab_funcs);
  const utf8 = defineRawNatives(vm.newTable(), utf8_funcs);
  tableSet(utf8, "charpattern", binary("[\0-\x7f\xc2-\xf4][\x80-\xbf]*"));
  openBase(vm);
  openOutput(vm);
  vm.setGlobal("unpack", tableGet(table, "unpack"));
  const libraries = {
    _G: vm.globals,
    coroutine: coroutineLibrary(vm),
    debug: debugLibrary(vm),
    math: mathLibrary(vm),
    os: osLibrary(vm),
    string: defineRawNatives(stringLibrary(vm), pack_funcs),
    table,
    utf8,
  };
  for (const [name, library] of Object.entries(libraries)) vm.modules.addLibrary(name, library);
  if (vm.options.strict) makeStrict(vm);
}
