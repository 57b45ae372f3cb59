import { EcsError, suggest } from "../../core/errors.js";
import { checkInto, checkValues, NO_VALUES, type Values, writableField } from "../../core/schema/check.js";
import type { ComponentType, FieldInfo } from "../../core/schema/component.js";
import type { ComponentRecord } from "../../core/storage/component-record.js";
import type { Store } from "../../core/storage/store.js";
import { Vec3 } from "../../core/values/vec3.js";
import { Handle } from "../../lua/handle.js";
import { float, NIL, Table, text, type Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { entityValue } from "../entity.js";
import { memberName } from "../objects/members.js";
import { namedEntries, readable } from "../objects/options.js";
import { signalValue } from "../signal.js";
import { checkedInput, entityOrNil, fieldInput, fromLua, toLua } from "../values/convert.js";
import { LuaValue } from "../values/lua-value.js";
import { vec3Value } from "../vec3.js";
import type { MemberTable } from "./component-members.js";

export class ComponentHandle extends Handle {
  readonly store: Store;
  readonly slot: number;

  constructor(
    private readonly members: MemberTable,
    readonly record: ComponentRecord,
  ) {
    super(members);
    this.store = record.store;
    this.slot = record.slot;
  }

  get typeName(): string {
    return `${this.store.name} component`;
  }

  checkAlive(verb: string, member: string): void {
    if (this.record.death) throw new EcsError(this.record.obituary(`${verb} '${member}'`));
  }

  index(key: Value): Value {
    const name = memberName(key);
    const member = this.members.get(name);
    if (member?.sort !== "number" || this.record.death !== undefined) return this.read(name);
    return float(this.store.columns[(member.field as FieldInfo).index].floats[this.slot]);
  }

  override assign(key: Value, value: Value): void {
    const { store, slot } = this;
    const { bridge } = this.members;
    const name = memberName(key);
    this.checkAlive("wrote", name);
    const field = this.members.get(name)?.field ?? writableField(store.type, name);
    const checked = checkedInput(bridge, field, value);
    store.write(slot, field, checked instanceof LuaValue ? keptAsIs(store.read(slot, field), checked) : checked);
  }

  override describe(): string {
    return this.record.death ? `${this.record.describe()} (destroyed)` : this.record.describe();
  }

  override entries(): [Value, Value][] {
    this.checkAlive("called", "pairs");
    const { bridge } = this.members;
    return this.store.type.fields
      .filter((field) => !field.rules.unlisted)
      .map((field): [Value, Value] => [text(field.name), fieldValue(bridge, this.store, this.slot, field)])
      .filter(([, value]) => value !== NIL);
  }

  private read(name: string): Value {
    const { store, slot } = this;
    const { bridge } = this.members;
    const member = this.members.get(name);
    if (name !== "isValid") this.checkAlive(member?.method ? "called" : "read", name);
    if (!member) {
      const sort = name.startsWith("sig_") ? "signal" : bridge.vm.inMethodCall ? "method" : "field";
      throw new EcsError(`${store.name} has no ${sort} '${name}'${suggest(name, store.type.memberNames())}`);
    }
    if (member.field) return fieldValue(bridge, store, slot, member.field);
    if (member.method && member.guarded) return bridge.vm.inMethodCall ? member.method : member.guarded;
    if (member.sort === "signal") return signalValue(bridge, this.record.signal(name), this.record);
    if (member.sort === "entity") return entityValue(bridge, slot);
    const computed = store.type.computed.get(name)?.(store.view(slot));
    return computed instanceof Vec3 ? vec3Value(bridge, computed, `${store.name}.${name}`) : toLua(bridge, computed);
  }
}

/** `slot` must have the component. */
export function componentValue(bridge: Bridge, store: Store, slot: number): ComponentHandle {
  const record = store.record(slot);
  record.binding ??= new ComponentHandle(bridge.components.of(store), record);
  return record.binding as ComponentHandle;
}

export function fieldValue(bridge: Bridge, store: Store, slot: number, field: FieldInfo): Value {
  const stored = store.read(slot, field);
  const value = storedValue(bridge, field, stored);
  // From its first read on, the field is this Lua table, so that edits inside it stay.
  if (field.kind === "table" && !(stored instanceof LuaValue)) {
    store.columns[field.index].references[slot] = new LuaValue(bridge, value);
    bridge.ownership.onAdopted?.(value, () => {
      store.columns[field.index].references[slot] = stored;
    });
  }
  return value;
}

/** What a field of a component or a link holds, in Lua. */
export function storedValue(bridge: Bridge, field: FieldInfo, stored: unknown): Value {
  if (field.kind === "number") return float(stored as number);
  if (field.kind === "entity") return entityOrNil(bridge, stored as number);
  if (field.rules.hostObject) return bridge.hostObjects.wrap(stored);
  if (stored instanceof Vec3) return vec3Value(bridge, stored, field.label);
  const value = toLua(bridge, stored);
  bridge.ownership.trial?.preserve(value);
  return value;
}

/** Assigning a field the table that it already holds is no change. */
export function keptAsIs(stored: unknown, checked: unknown): unknown {
  return stored instanceof LuaValue && checked instanceof LuaValue && stored.value === checked.value ? stored : checked;
}

/** The values given to `e:add`, `e:set` or `e:link`, checked. */
export function readValues(bridge: Bridge, { type }: { readonly type: ComponentType }, values: Value): Values {
  if (values === NIL || values === true) return NO_VALUES;
  const given = readable(values);
  if (given instanceof Table && given.get(1) === NIL) {
    const filled = new Array<unknown>(type.stored.length);
    for (const [name, value] of namedEntries(type.name, given)) {
      const field = writableField(type, name);
      const input = fieldInput(bridge, field, value);
      checkInto(filled, field, input instanceof LuaValue && field.kind === "table" ? input.clone() : input);
    }
    return filled;
  }
  const input = fromLua(bridge, given);
  return checkValues(type, input instanceof LuaValue ? input.toHost() : input);
}
