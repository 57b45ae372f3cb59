// Lua values as a person would read them.

import { metamethod } from "../../lua/interpreter/metamethods.js";
import { tableEntries } from "../../lua/tables.js";
import { isFunction, isInteger, NIL, Table, textOf, type Value } from "../../lua/values.js";
import type { Vm } from "../../lua/vm.js";
import { ComponentHandle } from "../components/component.js";
import { EntityHandle } from "../entity.js";

const WIDTH = 100;
const DEEPEST = 6;
const MOST_ENTRIES = 100;
const MOST_VALUES = 2000;
const LONGEST_STRING = 2000;
const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

export const LUA_KEYWORDS: readonly string[] =
  "and break do else elseif end false for function goto if in local nil not or repeat return then true until while".split(
    " ",
  );

export function isLuaName(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text) && !LUA_KEYWORDS.includes(text);
}

/** A Lua string literal on one line. */
export function quoted(text: string): string {
  const escaped = text.replace(/["\\\p{Cc}\u2028\u2029]/gu, (character) => {
    const code = character.charCodeAt(0);
    return ESCAPES[character] ?? (code < 128 ? `\\${String(code).padStart(3, "0")}` : `\\u{${code.toString(16)}}`);
  });
  return `"${escaped}"`;
}

/** An entity shows its components only when it is the whole value; inside something else it is just named. */
export function inspect(vm: Vm, value: Value): string {
  const printer = new Printer(vm);
  if (!(value instanceof EntityHandle) || value.record.death) return printer.show(value, "");
  const components = value
    .entries()
    .map(([name, component]) => printer.component(textOf(name as string), component as ComponentHandle, "  "));
  const { parent, children } = value.record;
  const family = [
    ...(parent ? [`parent: ${parent.describe()}`] : []),
    ...(children?.size ? [`children: ${children.size}`] : []),
  ];
  return [value.describe(), ...components, ...family].join("\n  ");
}

class Printer {
  private readonly open = new Set<Table>();
  private left = MOST_VALUES;

  constructor(private readonly vm: Vm) {}

  show(value: Value, indent: string): string {
    const { vm } = this;
    this.left--;
    if (typeof value === "string") return stringText(value);
    if (isFunction(value)) return `function (${vm.placeOf(value)})`;
    if (value instanceof ComponentHandle && !value.record.death) return this.component(value.store.name, value, indent);
    if (!(value instanceof Table) || metamethod(vm, value, vm.events.tostring) !== NIL) return vm.describe(value);
    return this.table(value, indent);
  }

  component(name: string, handle: ComponentHandle, indent: string): string {
    const fields = handle
      .entries()
      .filter(([key]) => !handle.store.type.fieldsByName.get(textOf(key as string))?.parts);
    return `${name} ${this.braces(fields, 0, indent)}`;
  }

  private table(table: Table, indent: string): string {
    if (this.open.has(table)) return "<cycle>";
    if (this.open.size >= DEEPEST && table.count() > 0) return "{ ... }";
    const entries = tableEntries(table);
    const length = table.length();
    const inList = ([key]: [Value, Value]): boolean => isInteger(key) && key >= 1 && key <= length;
    const list = entries.filter(inList).sort(([a], [b]) => Number(a) - Number(b));
    const listed = list.length === length ? list : [];
    this.open.add(table);
    const rest = listed.length > 0 ? entries.filter((entry) => !inList(entry)) : entries;
    const text = this.braces([...listed, ...rest], listed.length, indent);
    this.open.delete(table);
    return text;
  }

  /** The first `listed` entries are shown without their keys. */
  private braces(entries: [Value, Value][], listed: number, indent: string): string {
    const deeper = `${indent}  `;
    const items: string[] = [];
    for (const [key, value] of entries) {
      if (items.length >= MOST_ENTRIES || this.left <= 0) break;
      const name = typeof key === "string" && isLuaName(textOf(key)) ? textOf(key) : undefined;
      const label = items.length < listed ? "" : `${name ?? `[${this.show(key, deeper)}]`} = `;
      items.push(label + this.show(value, deeper));
    }
    if (items.length < entries.length) items.push(`... ${entries.length - items.length} more`);
    const line = `{ ${items.join(", ")} }`;
    if (items.length === 0) return "{}";
    if (indent.length + line.length <= WIDTH && !line.includes("\n")) return line;
    return `{\n${items.map((item) => `${deeper}${item},\n`).join("")}${indent}}`;
  }
}

function stringText(value: string): string {
  const text = textOf(value);
  // Bytes that are not UTF-8 would all look alike.
  const isText = !/[\p{Cs}\ufffd]/u.test(text);
  const whole = isText ? text : value;
  const shown = whole.slice(0, LONGEST_STRING);
  const literal = isText
    ? quoted(shown)
    : `"${shown.replace(/[^ !#-[\]-~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`)}"`;
  return shown === whole ? literal : `${literal}... ${whole.length - shown.length} more characters`;
}
