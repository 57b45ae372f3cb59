// What a value shows when it is opened.
import { orElse } from "../../core/errors.js";
import { checkNumber } from "../../core/schema/check.js";
import type { FieldInfo } from "../../core/schema/component.js";
import { Vec3 } from "../../core/values/vec3.js";
import type { Runtime } from "../../engine/runtime.js";
import { callsOf } from "../../lua/calls/stack.js";
import { Status, Thread } from "../../lua/calls/thread.js";
import { Handle } from "../../lua/handle.js";
import { tableEntries, tableSet } from "../../lua/tables.js";
import { float, isInteger, NIL, Table, text, textOf, type Value } from "../../lua/values.js";
import { ComponentHandle } from "../../scripting/components/component.js";
import { EntityHandle, entityValue } from "../../scripting/entity.js";
import { ApiObject } from "../../scripting/objects/members.js";
import { fromLua, listValue } from "../../scripting/values/convert.js";
import { Vec3Handle, vec3Value } from "../../scripting/vec3.js";
import type { Subject } from "../breakpoints/data-watch.js";
import { localsOf } from "./locals.js";
import { keyName } from "./preview.js";
import { framesIn } from "./stacks.js";

const AXES = ["x", "y", "z"] as const;

export interface Member {
  /** No two members of one value share it. */
  readonly name: string;
  readonly value: Value;
  /** Whether it is one of a table's items from 1 to its length. */
  readonly listed?: boolean;
  /** If it is a component's field. */
  readonly field?: Subject;
  /** Throws an EcsError if the value is refused. */
  set?(value: Value): void;
}

export function canOpen(value: Value): boolean {
  if (value instanceof EntityHandle || value instanceof ComponentHandle) return !value.record.death;
  if (value instanceof ApiObject) return Object.keys(value.members.kind.properties ?? {}).length > 0;
  if (value instanceof Thread) return value.status === Status.Suspended;
  return value instanceof Table || (value instanceof Handle && value.entries !== undefined);
}

export function membersOf(runtime: Runtime, member: Member): Member[] {
  const { value } = member;
  if (!canOpen(value)) return [];
  if (value instanceof Table) return ofTable(runtime, value);
  if (value instanceof Thread)
    return framesIn(callsOf(runtime.vm, value))
      .slice(0, 1)
      .flatMap(({ frame }) => localsOf(frame));
  if (value instanceof Vec3Handle) return ofVector(runtime, value.vector, member);
  if (value instanceof EntityHandle) return ofEntity(runtime, value);
  if (value instanceof ComponentHandle) return ofComponent(value);
  if (value instanceof ApiObject) {
    const names = Object.keys(value.members.kind.properties ?? {}).filter((name) => !name.startsWith("sig_"));
    return names.flatMap((name) => orElse(() => [property(value, name)], []));
  }
  return entriesOf(value as Handle);
}

function property(handle: Handle, name: string): Member {
  return { name, value: handle.index(text(name)), set: (value) => handle.assign(text(name), value) };
}

function entriesOf(handle: Handle): Member[] {
  return orElse(() => handle.entries?.() ?? [], []).map(([key, value]) => ({
    name: textOf(key as string),
    value,
    set: (given) => handle.assign(key, given),
  }));
}

export function ofTable({ vm }: Runtime, table: Table): Member[] {
  const length = table.length();
  const item = (name: string, key: Value, listed: boolean): Member => ({
    name,
    value: table.get(key),
    listed,
    set: (value) => tableSet(table, key, value),
  });
  const members = Array.from({ length }, (_, index) => item(`[${index + 1}]`, index + 1, true));
  const uses = new Map<string, number>();
  for (const [key] of tableEntries(table)) {
    if (isInteger(key) && key >= 1 && key <= length) continue;
    const name = keyName(vm, key);
    const earlier = uses.get(name) ?? 0;
    uses.set(name, earlier + 1);
    members.push(item(earlier > 0 ? `${name} (${earlier + 1})` : name, key, false));
  }
  return table.metatable ? [...members, { name: "(metatable)", value: table.metatable }] : members;
}

/** A vector cannot be changed, so setting an axis puts another in its place. */
function ofVector({ bridge }: Runtime, vector: Vec3, { set, field }: Member): Member[] {
  return AXES.map((name, axis) => {
    const setAxis = (value: Value): void => {
      const [x, y, z] = AXES.map((other) =>
        other === name ? checkNumber(name, fromLua(bridge, value)) : vector[other],
      );
      set?.(vec3Value(bridge, new Vec3(x, y, z)));
    };
    return { name, value: float(vector[name]), field: field && { ...field, axis }, set: set && setAxis };
  });
}

function ofEntity({ bridge }: Runtime, entity: EntityHandle): Member[] {
  const children = Array.from(entity.record.children ?? [], ({ slot }) => entityValue(bridge, slot));
  const about = ["id", "blueprint", "enabled", "parent"].map((name) => property(entity, name));
  const components = entriesOf(entity);
  return [
    ...components,
    ...about.filter(({ name, value }) => value !== NIL && !components.some((component) => component.name === name)),
    ...(children.length > 0 ? [{ name: "(children)", value: listValue(bridge, children) }] : []),
  ];
}

function ofComponent(component: ComponentHandle): Member[] {
  const { store, record } = component;
  const member = ({ name }: FieldInfo): Member => ({
    ...property(component, name),
    field: { entity: record.owner.entity, component: store.name, field: name },
  });
  return store.type.fields.filter(({ rules }) => !rules.unlisted).map(member);
}

/** What a data breakpoint on it would watch. */
export function subjectOf({ field, value }: Member): Subject | undefined {
  if (field || !canOpen(value)) return field;
  if (value instanceof EntityHandle) return { entity: value.record.entity };
  return value instanceof ComponentHandle
    ? { entity: value.record.owner.entity, component: value.store.name }
    : undefined;
}
