// `require`. A module is known by its file, so two spellings of one name run it once.
import { EcsError } from "../core/errors.js";
import { Args, type Results } from "./args.js";
import { callBack, callThen } from "./calls/call.js";
import { Continuation, type Sequel } from "./calls/frame.js";
import { type Returned, resultList, returnOne } from "./calls/results.js";
import { type Call, callsOf, levelsOf, runningCalls } from "./calls/stack.js";
import { Status, type Thread } from "./calls/thread.js";
import { Native } from "./functions.js";
import { candidatePaths, checkModuleName, DEFAULT_PATH, isOutside } from "./module-paths.js";
import { native } from "./native.js";
import type { Source } from "./sources.js";
import { isFunction, isTruthy, NIL, Table, text, textOf, type Value } from "./values.js";
import type { Vm } from "./vm.js";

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

/** A module whose code has started. */
interface Loading {
  /** Its file, or its name if it came from `package.preload` or a script's searcher. */
  readonly key: string;
  readonly thread: Thread;
  /** Stands in the stack for as long as the code runs. */
  readonly marker: Native;
  readonly sequel: Sequel;
}

export class Modules {
  /** `package.loaded` */
  readonly loaded: Table;
  observer: ModuleObserver | undefined = undefined;
  private readonly package: Table;
  private readonly preload: Table;
  private readonly searchPreload: Native;
  private readonly searchFiles: Native;
  private readonly files = new Map<string, LoadedModule>();
  private readonly fileByName = new Map<string, string>();
  private readonly loading = new Map<string, Loading>();

  constructor(private readonly vm: Vm) {
    [this.loaded, this.package, this.preload] = [vm.newTable(), vm.newTable(), vm.newTable()];
    this.searchPreload = native(
      "searcher",
      (args) => this.preload.get(args.binary(0)) ?? `\n\tno field package.preload['${args.binary(0)}']`,
    );
    this.searchFiles = native("searcher", (args) => this.loaderOfFile(args.text(0)));
    const searchers = vm.newTable();
    searchers.setList(1, [this.searchPreload, this.searchFiles]);
    const searchpath = native("searchpath", (args) => this.searchPath(args));
    const { loaded, preload } = this;
    const fields = { loaded, preload, path: DEFAULT_PATH, cpath: "", config: "/\n;\n?\n!\n-\n", searchers, searchpath };
    for (const [name, value] of Object.entries(fields)) this.package.set(name, value);
    this.addLibrary("package", this.package);
    vm.setGlobal("require", new Native("require", (_, args) => this.require(new Args(vm, "require", args).text(0))));
  }

  /** Makes a table a global that `require` finds too. */
  addLibrary(name: string, library: Table): void {
    this.vm.setGlobal(name, library);
    this.loaded.set(name, library);
  }

  /** A function for `vm.run` or `vm.call` that runs a file as a module, unless it has run, and returns its result. */
  once(source: Source, name?: string): Native {
    return new Native("require", () => this.runFile(source, name));
  }

  /** `package.path` */
  get path(): string {
    const path = this.package.get("path");
    return typeof path === "string" ? textOf(path) : DEFAULT_PATH;
  }

  /** Makes the next `require` of the file run it again. Give the result to `restore` to undo that. */
  forget(file: string): LoadedModule | undefined {
    const module = this.files.get(file);
    this.files.delete(file);
    for (const name of module?.names ?? []) this.loaded.set(text(name), NIL);
    return module;
  }

  restore(file: string, module: LoadedModule | undefined): void {
    this.forget(file);
    if (module === undefined) return;
    this.files.set(file, module);
    for (const name of module.names) this.loaded.set(text(name), module.value);
  }

  /** The files that have run to their end. */
  all(): ReadonlyMap<string, LoadedModule> {
    return this.files;
  }

  private require(name: string): Returned {
    const { vm } = this;
    const known = this.loaded.get(text(name));
    if (isTruthy(known)) {
      this.noteRequired(this.fileByName.get(name));
      return returnOne(vm, known);
    }
    const searchers = this.package.get("searchers");
    if (!(searchers instanceof Table)) throw new EcsError("'package.searchers' must be a table");
    const reasons: string[] = [];
    for (let i = 1, searcher = searchers.get(1); searcher !== NIL; searcher = searchers.get(++i)) {
      const found = searcher === this.searchFiles ? this.find(name) : undefined;
      if (typeof found === "object") return this.requireFile(found, name);
      const [loader, extra = NIL] = found ? [text(found)] : resultList(vm, callBack(vm, searcher, [text(name)]));
      if (isFunction(loader))
        return this.start(name, name, loader, searcher === this.searchPreload ? text(name) : extra, false);
      if (typeof loader === "string" && searcher !== this.searchPreload) reasons.push(textOf(loader).trim());
    }
    throw new EcsError(`module '${name}' not found: ${reasons.join("; ") || "no searcher has it"}`);
  }

  private requireFile(source: Source, name: string): Returned {
    this.fileByName.set(name, source.name);
    this.noteRequired(source.name);
    // A script that cleared the name in package.loaded wants the file run again.
    if (this.files.get(source.name)?.names.has(name)) this.forget(source.name);
    if (!this.files.has(source.name)) this.observer?.starting(source, name);
    return this.runFile(source, name);
  }

  private noteRequired(file: string | undefined): void {
    const requirer = this.vm.sources.runningFile();
    if (requirer !== undefined && file !== undefined) this.observer?.required(requirer, file);
  }

  /** The file of a module, or why there is none. */
  private find(name: string): Source | string {
    checkModuleName(name);
    if (isOutside(name)) return "require reaches only files under the script's folder and the definition folders";
    const paths = candidatePaths(name, this.path);
    return this.firstOf(paths)?.[1] ?? `there is no file ${paths.join(" or ") || "on package.path"}`;
  }

  private firstOf(paths: readonly string[]): [path: string, source: Source] | undefined {
    const tried: string[] = [];
    let source: Source | undefined;
    for (const path of paths) {
      this.vm.charge(SEARCH_COST);
      tried.push(path);
      source = this.vm.options.findModule?.(path);
      if (source) break;
    }
    this.observer?.searched(this.vm.sources.runningFile(), tried, source);
    return source && [tried[tried.length - 1], source];
  }

  /** The searcher of files, as a script calls it. */
  private loaderOfFile(name: string): Results {
    const found = this.find(name);
    if (typeof found === "string") return text(`\n\t${found}`);
    return [new Native("require", () => this.requireFile(found, name)), text(found.name)];
  }

  private searchPath(args: Args): Results {
    const [name, path] = [args.text(0), args.text(1)];
    checkModuleName(name);
    const [separator, replacement] = [
      args.isNil(2) ? "." : args.text(2),
      args.isNil(3) ? "/" : args.text(3).slice(0, 16),
    ];
    const paths = candidatePaths(name, path, separator, replacement);
    const found = this.firstOf(paths);
    return found ? text(found[0]) : [NIL, text(paths.map((missing) => `\n\tno file '${missing}'`).join(""))];
  }

  private runFile(source: Source, name: string | undefined): Returned {
    const module = this.files.get(source.name);
    if (module) return this.deliver(module, name);
    return this.start(source.name, name, this.vm.load(source), text(source.name), true);
  }

  private start(key: string, name: string | undefined, code: Value, extra: Value, isFile: boolean): Returned {
    const { vm } = this;
    this.refuseReentry(key);
    const returned = (first: Value): Value => {
      this.loading.delete(key);
      const module = {
        value: first ?? (name === undefined ? NIL : this.loaded.get(text(name))) ?? true,
        names: new Set<string>(),
      };
      if (isFile) this.files.set(key, module);
      return this.deliver(module, name);
    };
    const loading = {
      key,
      thread: vm.thread,
      marker: new Native("require", () => NIL),
      sequel: { name: "require", returned },
    };
    this.loading.set(key, loading);
    vm.calls[vm.depth - 1] = loading.marker;
    return callThen(vm, code, name === undefined ? [] : [text(name), extra], loading.sequel);
  }

  private deliver(module: LoadedModule, name: string | undefined): Value {
    if (name !== undefined) {
      module.names.add(name);
      this.loaded.set(text(name), module.value);
    }
    return returnOne(this.vm, module.value);
  }

  /** A load that failed leaves its record behind, so only one whose call is still on a stack counts. */
  private refuseReentry(key: string): void {
    const earlier = this.loading.get(key);
    if (earlier === undefined || earlier.thread.status === Status.Dead) return;
    const chain = this.loadsIn(runningCalls(this.vm));
    if (chain.includes(key))
      throw new EcsError(
        `modules require each other in a cycle: ${[...chain.slice(chain.indexOf(key)), key].join(" -> ")}; move one require into the function that needs it`,
      );
    if (this.loadsIn(callsOf(this.vm, earlier.thread)).includes(key))
      throw new EcsError(`${key} is still loading: it waits at its top level, in another task`);
  }

  /** The modules that these calls are loading, outermost first. */
  private loadsIn(calls: readonly Call[]): string[] {
    const loads = [...this.loading.values()];
    return levelsOf(calls)
      .reverse()
      .flatMap(({ call }) =>
        loads.filter(
          ({ marker, sequel }) => call === marker || (call instanceof Continuation && call.sequel === sequel),
        ),
      )
      .map(({ key }) => key);
  }
}
