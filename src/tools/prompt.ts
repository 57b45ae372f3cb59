// Lua typed at a prompt: what it means, and how it might go on.

import type { Runtime } from "../engine/runtime.js";
import { ScriptError } from "../lua/errors/script-error.js";
import type { Closure } from "../lua/functions.js";
import { metamethod } from "../lua/interpreter/metamethods.js";
import { tableNames } from "../lua/tables.js";
import { isFunction, Table, type Value } from "../lua/values.js";
import { NAMED_KEYS } from "../play/keys.js";
import { ComponentHandle } from "../scripting/components/component.js";
import { ENTITY, EntityHandle } from "../scripting/entity.js";
import { ApiObject } from "../scripting/objects/members.js";
import { isLuaName, LUA_KEYWORDS } from "../scripting/values/inspect.js";
import { VEC3, Vec3Handle } from "../scripting/vec3.js";

/** The file that errors name for what was typed. */
export const PROMPT_FILE = "repl";

const MOST_NAMES = 1000;
const LOCAL = /^(\s*)local\s+(?=function\s|[\w\s,]+=)/;
/** Only what cannot change the world is evaluated for a completion. */
const HOLDER =
  /(?<![\w.:\])])((?:(?:getEntity|getSystem|query|event)\([\w\s,"'-]*\)|[A-Za-z_]\w*)(?:\.\w+|\[\d+\]|:first\(\)|:component\(["']\w+["']\))*)([.:])(\w*)$/;

/** An expression, or statements. `undefined` if more lines must follow. Throws a syntax error. */
export function compileEntry({ vm }: Runtime, text: string): Closure | undefined {
  const attempt = (code: string): Closure | ScriptError => {
    try {
      return vm.load({ name: PROMPT_FILE, text: code });
    } catch (error) {
      if (error instanceof ScriptError) return error;
      throw error;
    }
  };
  const expression = attempt(`return ${text}`);
  if (!(expression instanceof ScriptError)) return expression;
  // A local would be gone by the next line. The space keeps a "#" from making the line a comment.
  const statements = attempt(` ${text.replace(LOCAL, "$1")}`);
  if (!(statements instanceof ScriptError)) return statements;
  const unfinished = ({ message }: ScriptError): boolean =>
    /near <eof>/.test(message) && !/unfinished string/.test(message);
  if (unfinished(expression) || unfinished(statements)) return undefined;
  throw statements;
}

/** The ways to go on from the end of `line`, and the part of it that they would replace. */
export function completions(runtime: Runtime, line: string): [string[], string] {
  const [names, typed] = candidates(runtime, line);
  return [
    [...new Set(names)]
      .filter((name) => name.startsWith(typed))
      .sort()
      .slice(0, MOST_NAMES),
    typed,
  ];
}

function candidates(runtime: Runtime, line: string): [string[], string] {
  const [, before, typed] = /^((?:[^"']|"[^"]*"|'[^']*')*)["']([^"']*)$/.exec(line) ?? [];
  if (before !== undefined) return [namesInString(runtime, before), typed];
  const [, holder, separator, start] = HOLDER.exec(line) ?? [];
  if (holder !== undefined) {
    try {
      const [value] = runtime.vm.call(runtime.vm.load({ name: PROMPT_FILE, text: `return ${holder}` }));
      return [membersOf(runtime, value, separator === ":").filter(isLuaName), start];
    } catch {
      return [[], start];
    }
  }
  const [, member, word] = /((?<!\.)[.:])?(\w*)$/.exec(line) ?? [];
  const keys = /\{[^}]*$/.test(line) ? runtime.world.stores.names() : [];
  return [
    member ? [] : [...tableNames(runtime.vm.globals), ...LUA_KEYWORDS, ...keys].filter((name) => /^\w+$/.test(name)),
    word,
  ];
}

function namesInString({ world, blueprints }: Runtime, before: string): string[] {
  if (/(spawnEntity|EntityBlue[Pp]rint)\s*\(?\s*$|extends\s*=\s*\{?\s*$/.test(before)) return blueprints.names();
  if (/(getSystem|removeSystem)\s*\(?\s*$/.test(before)) return world.systems.list().map(({ name }) => name);
  if (/:(isDown|wasPressed|press|release)\s*\(?\s*$/.test(before)) return [...NAMED_KEYS];
  if (/getEntity\s*\(?\s*$/.test(before))
    return world.roster.records.flatMap((record) => (typeof record?.id === "string" ? record.id : []));
  return world.stores.names();
}

function membersOf({ vm, world }: Runtime, value: Value, methods: boolean): string[] {
  if (value instanceof ComponentHandle) {
    const { type } = value.store;
    return type
      .memberNames()
      .filter((name) => methods === (type.methods.has(name) || /^(destroy|isValid)$/.test(name)));
  }
  const kind =
    value instanceof EntityHandle
      ? ENTITY
      : value instanceof Vec3Handle
        ? VEC3
        : value instanceof ApiObject && value.members.kind;
  if (kind) {
    const components = value instanceof EntityHandle && !value.record.death ? world.stores.of(value.record.slot) : [];
    return methods
      ? Object.keys(kind.methods ?? {})
      : [...Object.keys(kind.properties ?? {}), ...components.map(({ name }) => name)];
  }
  return [value, metamethod(vm, value, vm.events.index)]
    .filter((table) => table instanceof Table)
    .flatMap((table) => tableNames(table).filter((name) => !methods || isFunction(table.get(name))));
}
