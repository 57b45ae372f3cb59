// Makes Lua values of what a script writes out, so that the engine's own checks can judge them.

import { KEYWORDS } from "../../blueprints/definitions/parse.js";
import type { KeyPath } from "../../blueprints/index.js";
import { Field } from "../../core/schema/field.js";
import type { Runtime } from "../../engine/runtime.js";
import { parametersOf, stringIn, type TableLiteral, type Written } from "../../lua/bytecode/literal-calls.js";
import { Closure, type LuaFunction } from "../../lua/functions.js";
import { tableSet } from "../../lua/tables.js";
import { isFunction, Table, textOf, type Value } from "../../lua/values.js";
import { FIELD } from "../../scripting/components/fields.js";
import { apiObject } from "../../scripting/objects/members.js";

/** The functions that are safe to call, since they only make a value. */
const MAKERS = /^(vec3|field\.\w+)$/;

/** How the engine's messages name what is wrong, the most exact first. */
const SUBJECTS = [/(?:no \w+|requires|declare|declares) '([^']*)'/, /\w\.(\w+)(?: must|: min)/, /(\w+)'? of /];

export class Literals {
  private readonly parameters = new WeakMap<object, string[]>();

  constructor(private readonly runtime: Runtime) {}

  /** Of a function that was loaded, or that stands in for one that a script writes out. */
  parametersOf(fn: LuaFunction): string[] {
    return fn instanceof Closure ? parametersOf(fn.proto) : (this.parameters.get(fn) ?? ["self", "..."]);
  }

  /** `undefined` unless all of it is known. Throws if a `vec3` or a `field` in it is wrong. */
  exact(written: Written): Value | undefined {
    if (written.kind === "constant") return written.value;
    if (written.kind === "function") return this.standIn(parametersOf(written.proto));
    if (written.kind === "table") {
      const values = written.entries.map(({ value }) => this.exact(value));
      return written.open || values.includes(undefined) ? undefined : this.table(written, (_, __, at) => values[at]);
    }
    if (written.kind !== "call" || !MAKERS.test(written.name)) return undefined;
    const args = written.args.map((arg) => this.exact(arg));
    return args.includes(undefined) ? undefined : this.call(written.name, args as Value[]);
  }

  /** Calls a global, or a function in a global table. */
  call(name: string, args: readonly Value[]): Value | undefined {
    const { vm } = this.runtime;
    let fn: Value = vm.globals;
    for (const part of name.split(".")) fn = fn instanceof Table ? fn.get(part) : fn;
    return isFunction(fn) ? vm.call(fn, args)[0] : undefined;
  }

  /** A table of the entries for which `read` has a value. */
  table(written: TableLiteral, read: (key: string, value: Written, at: number) => Value | undefined): Table {
    const table = this.runtime.vm.newTable();
    for (const [at, { key, value }] of written.entries.entries()) {
      const known = read(typeof key === "string" ? textOf(key) : "", value, at);
      if (known !== undefined) tableSet(table, key, known);
    }
    return table;
  }

  /** A table of options whose computed values are left out, or stand as a function where `hooks` names them. */
  options(written: TableLiteral, hooks: readonly string[]): Value {
    return this.table(written, (key, value) => this.exact(value) ?? (hooks.includes(key) ? this.standIn() : undefined));
  }

  /** What `registerComponent` takes. A field whose default is computed takes any value. */
  component(written: TableLiteral): Value {
    const anything = new Field("custom", false, { parse: (value) => value, luaType: "any" });
    return this.table(written, (key, part) => {
      if (part.kind !== "table" || (key !== "fields" && key !== "methods")) return this.exact(part);
      const computed = key === "fields" ? apiObject(this.runtime.bridge, FIELD, anything) : this.standIn();
      return this.table(part, (_, value) => this.exact(value) ?? computed);
    });
  }

  /** A computed value is left out, but its key stays if that is a mistake by itself. */
  blueprint(written: TableLiteral): Table {
    return this.table(written, (key, value) => {
      if (key === "children" && value.kind === "table") {
        const child = (_: string, item: Written): Value =>
          item.kind === "table" ? this.blueprint(item) : (this.exact(item) ?? this.runtime.vm.newTable());
        return this.table(value, child);
      }
      if (key === "" || key.startsWith("sig_") || KEYWORDS.includes(key)) return this.exact(value);
      if (value.kind !== "table") return this.exact(value) ?? true;
      if (value.entries.some((entry) => typeof entry.key !== "string")) return this.exact(value) ?? true;
      const members = this.runtime.world.stores.use(key)?.type.memberNames();
      return this.table(value, (name, member) => this.exact(member) ?? (members?.includes(name) ? undefined : true));
    });
  }

  private standIn(parameters?: string[]): Value {
    const fn = this.runtime.vm.native("function", () => undefined);
    if (parameters) this.parameters.set(fn, parameters);
    return fn;
  }
}

/** The line of the key at `path`, or of the nearest above it that is written out. */
export function lineOfKey(written: Written | undefined, path: KeyPath, fallback: number): number {
  if (written?.kind !== "table" || path.length === 0) return fallback;
  const wanted = typeof path[0] === "number" ? path[0] + 1 : path[0];
  const entry = written.entries.findLast(({ key }) => (typeof key === "string" ? textOf(key) : key) === wanted);
  return entry ? lineOfKey(entry.value, path.slice(1), entry.line) : fallback;
}

/** The line of the key or string in `args` that an error's message is about. */
export function lineOfMention(args: readonly Written[], message: string): number | undefined {
  const subject = SUBJECTS.map((pattern) => pattern.exec(message)?.[1]).find(Boolean);
  const tables = args.filter((arg) => arg.kind === "table");
  for (const { entries } of subject === undefined ? [] : tables) {
    for (const { key, value, line } of entries) {
      if ((typeof key === "string" && textOf(key) === subject) || stringIn(value) === subject) return line;
      if (value.kind === "table") tables.push(value);
    }
  }
  return undefined;
}
