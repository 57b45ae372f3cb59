// `require`. A module is known by its file, so two spellings of one name run it once.
import { type CallInfo, LUA_YIELD, lua_callk, type lua_State, type Table } from "#fengari";
import { EcsError } from "../core/errors.js";
import { Args } from "./args.js";
import { pushAll, rawNative } from "./native.js";
import type { Source } from "./sources.js";
import { tableGet, tableSet } from "./tables.js";
import { protoOf } from "./threads.js";
import { copy, NIL, TRUE, tableValue, text, textOf, type Value } from "./values.js";
import type { Vm } from "./vm.js";

const DEFAULT_PATH = "?.lua;?/init.lua";
const LONGEST_NAME = 1000;
const MOST_TEMPLATES = 64;
const SEARCH_COST = 5000;

/** What a file returned, and the names it has in `package.loaded`. */
export interface LoadedModule {
  readonly value: Value;
  readonly names: Set<string>;
}

/** Follows what `require` does. `requirer` is the file whose code called it. */
export interface ModuleObserver {
  /** Each of `paths` was looked for, and only the last may have been `found`. */
  searched(requirer: string | undefined, paths: readonly string[], found: Source | undefined): void;
  required(requirer: string, file: string): void;
  /** The file is about to run. The observer may throw, or run it through `once` in its own way. */
  starting(source: Source, name: string): void;
}

/** A module whose code has started. It is the context of the frame that called that code. */
interface Loading {
  /** Its file, or its name if it came from `package.preload`. */
  key: string;
  name: string | undefined;
  thread: lua_State;
}

export class Modules {
  /** `package.loaded` */
  readonly loaded: Table;
  observer: ModuleObserver | undefined = undefined;
  private readonly package: Table;
  private readonly preload: Table;
  private readonly files = new Map<string, LoadedModule>();
  private readonly fileByName = new Map<string, string>();
  private readonly loading = new Map<string, Loading>();

  constructor(private readonly vm: Vm) {
    [this.loaded, this.package, this.preload] = [vm.newTable(), vm.newTable(), vm.newTable()];
    tableSet(this.package, "loaded", tableValue(this.loaded));
    tableSet(this.package, "preload", tableValue(this.preload));
    tableSet(this.package, "path", text(DEFAULT_PATH));
    tableSet(this.package, "cpath", text(""));
    tableSet(this.package, "config", text("/\n;\n?\n!\n-\n"));
    this.addLibrary("package", this.package);
    vm.setGlobal(
      "require",
      rawNative("require", (L) => this.require(L)),
    );
  }

  /** Makes a table a global that `require` finds too. */
  addLibrary(name: string, library: Table): void {
    this.vm.setGlobal(name, tableValue(library));
    tableSet(this.loaded, name, tableValue(library));
  }

  /** A function for `vm.run` or `vm.call` that runs a file as a module, unless it has run, and returns its result. */
  once(source: Source, name?: string): Value {
    return rawNative("require", (L) => this.runFile(L, source, name));
  }

  /** Makes the next `require` of the file run it again. Give the result to `restore` to undo that. */
  forget(file: string): LoadedModule | undefined {
    const module = this.files.get(file);
    this.files.delete(file);
    for (const name of module?.names ?? []) tableSet(this.loaded, name, NIL);
    return module;
  }

  restore(file: string, module: LoadedModule | undefined): void {
    this.forget(file);
    if (module === undefined) return;
    this.files.set(file, module);
    for (const name of module.names) tableSet(this.loaded, name, module.value);
  }

  /** The files that have run to their end. */
  all(): ReadonlyMap<string, LoadedModule> {
    return this.files;
  }

  private require(L: lua_State): number {
    const name = new Args(L, "require").text(0);
    const known = tableGet(this.loaded, name);
    if (!known.l_isfalse()) {
      this.noteRequired(L, this.fileByName.get(name));
      return pushAll(L, [known]);
    }
    const loader = tableGet(this.preload, name);
    if (loader.ttisfunction()) return this.start(L, { key: name, name, thread: L }, loader, false);
    const source = this.find(L, name);
    this.fileByName.set(name, source.name);
    this.noteRequired(L, source.name);
    // A script that cleared the name in package.loaded wants the file run again.
    if (this.files.get(source.name)?.names.has(name)) this.forget(source.name);
    if (!this.files.has(source.name)) this.observer?.starting(source, name);
    return this.runFile(L, source, name);
  }

  private noteRequired(L: lua_State, file: string | undefined): void {
    const requirer = this.vm.sources.runningFile(L);
    if (requirer !== undefined && file !== undefined) this.observer?.required(requirer, file);
  }

  private find(L: lua_State, name: string): Source {
    if (name === "" || name.length > LONGEST_NAME || name.includes("\0"))
      throw new EcsError('require needs the name of a module, such as "enemies.rat" for enemies/rat.lua');
    const slashed = name.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
    if (/^[/.]|^[A-Za-z]:|\.\./.test(slashed))
      throw new EcsError(
        `module '${name}' not found: require reaches only files under the script's folder and the definition folders`,
      );
    const path = tableGet(this.package, "path");
    const templates = (path.ttisstring() ? textOf(path) : DEFAULT_PATH).split(";", MOST_TEMPLATES);
    const stems = [slashed, slashed.replace(/\.lua$/i, "")].map((stem) => stem.replaceAll(".", "/"));
    const candidates = stems.flatMap((stem) =>
      templates.filter((template) => template.length < LONGEST_NAME).map((template) => template.split("?").join(stem)),
    );
    const paths = new Set(candidates.map(insidePath).filter((candidate) => candidate !== undefined));
    const tried: string[] = [];
    let source: Source | undefined;
    for (const candidate of paths) {
      this.vm.charge(SEARCH_COST);
      tried.push(candidate);
      source = this.vm.options.findModule?.(candidate);
      if (source) break;
    }
    this.observer?.searched(this.vm.sources.runningFile(L), tried, source);
    if (source) return source;
    throw new EcsError(`module '${name}' not found: there is no file ${[...paths].join(" or ") || "on package.path"}`);
  }

  private runFile(L: lua_State, source: Source, name: string | undefined): number {
    const module = this.files.get(source.name);
    if (module) return this.deliver(L, module, name);
    return this.start(L, { key: source.name, name, thread: L }, this.vm.load(source), true);
  }

  private start(L: lua_State, loading: Loading, code: Value, isFile: boolean): number {
    this.refuseReentry(L, loading.key);
    this.loading.set(loading.key, loading);
    const finish = (): number => {
      this.loading.delete(loading.key);
      const stored = loading.name === undefined ? NIL : tableGet(this.loaded, loading.name);
      const value = copy([L.stack[L.top - 1], stored].find((result) => !result.ttisnil()) ?? TRUE);
      const module = { value, names: new Set<string>() };
      if (isFile) this.files.set(loading.key, module);
      return this.deliver(L, module, loading.name);
    };
    L.ci.c_ctx = loading;
    const args = loading.name === undefined ? [] : [text(loading.name), text(loading.key)];
    pushAll(L, [code, ...args]);
    lua_callk(L, args.length, 1, loading, finish);
    return finish();
  }

  private deliver(L: lua_State, module: LoadedModule, name: string | undefined): number {
    if (name !== undefined) {
      module.names.add(name);
      tableSet(this.loaded, name, module.value);
    }
    return pushAll(L, [module.value]);
  }

  /** A load that failed leaves its record behind, so only one whose frame is still on a stack counts. */
  private refuseReentry(L: lua_State, key: string): void {
    const earlier = this.loading.get(key);
    if (earlier === undefined || earlier.thread.status > LUA_YIELD) return;
    const chain: string[] = [];
    for (let thread: lua_State | null = L; thread !== null; thread = thread.outer)
      chain.unshift(...this.loadsOn(thread));
    if (chain.includes(key))
      throw new EcsError(
        `modules require each other in a cycle: ${[...chain.slice(chain.indexOf(key)), key].join(" -> ")}; move one require into the function that needs it`,
      );
    if (this.loadsOn(earlier.thread).includes(key))
      throw new EcsError(`${key} is still loading: it waits at its top level, in another task`);
  }

  /** The modules that a thread is loading, outermost first. */
  private loadsOn(thread: lua_State): string[] {
    const keys: string[] = [];
    for (let frame: CallInfo | null = thread.ci; frame !== null; frame = frame.previous) {
      const context = protoOf(frame) ? undefined : (frame.c_ctx as Partial<Loading> | null);
      if (context?.key !== undefined && this.loading.get(context.key) === context) keys.unshift(context.key);
    }
    return keys;
  }
}

/** The plain form of a relative path to a .lua file, unless it could leave its folder. */
function insidePath(path: string): string | undefined {
  const parts = path.split(/[/\\]/).filter((part, i) => part !== "." && (part !== "" || i === 0));
  const inside = parts.every((part) => part !== "" && part !== ".." && !/[:\0]/.test(part));
  return inside && /\.lua$/i.test(path) ? parts.join("/") : undefined;
}
