import { EcsError, suggest } from "../../core/errors.js";
import type { Args } from "../../lua/args.js";
import type { Native } from "../../lua/functions.js";
import { Handle } from "../../lua/handle.js";
import { isNumber, textOf, typeName, typeWithArticle, type Value } from "../../lua/values.js";
import { OBJECTS } from "../api/api-objects.js";
import { Arity } from "../api/bind.js";
import type { Bridge } from "../bridge.js";
import type { Kind, Property } from "./kind.js";

/** These work on a destroyed object too. */
const OUTLIVING = ["isValid", "id"];

interface Member<Self> {
  readonly property?: Property<Self>;
  readonly method?: Native;
  readonly outlives: boolean;
}

/** A kind's members in one VM, with the errors for every way of getting them wrong. */
export class Members<Self> {
  readonly byName = new Map<string, Member<Self>>();

  constructor(
    readonly bridge: Bridge,
    readonly kind: Kind<Self>,
  ) {}

  /** `undefined` if there is no such member. */
  tryRead(self: Self, name: string): Value | undefined {
    const member = this.byName.get(name);
    if (!member?.outlives) this.kind.checkAlive?.(self, member?.method ? "called" : "read", name);
    return member?.method ?? member?.property?.get(self, this.bridge);
  }

  read(self: Self, key: Value): Value {
    const name = memberName(key);
    const value = this.tryRead(self, name);
    if (value === undefined) throw this.unknown(name);
    return value;
  }

  write(self: Self, key: Value, value: Value): void {
    const name = memberName(key);
    this.kind.checkAlive?.(self, "wrote", name);
    const member = this.byName.get(name);
    if (!member) throw this.unknown(name);
    if (!member.property?.set) {
      const mend = name.startsWith("sig_") ? `; write ${name}:connect(fn)` : "";
      throw new EcsError(`${this.kind.name}.${name} is read-only${mend}`);
    }
    member.property.set(self, value, this.bridge);
  }

  private unknown(name: string): EcsError {
    return new EcsError(`${this.kind.name} has no member '${name}'${suggest(name, this.byName.keys())}`);
  }
}

/** A key as a name. One that is not a string gets a name that no member has. */
export function memberName(key: Value): string {
  if (typeof key === "string") return textOf(key);
  return `[${isNumber(key) ? textOf(key) : typeName(key)}]`;
}

export function colonError(variable: string, method: string, args: Args): EcsError {
  const got = args.count === 0 ? "nothing" : typeWithArticle(args.at(0));
  return new EcsError(
    `'${method}' got ${got} as self; call it with a colon: write ${variable}:${method}(...), not ${variable}.${method}(...)`,
  );
}

export function buildMembers<Self>(bridge: Bridge, kind: Kind<Self>): Members<Self> {
  const members = new Members(bridge, kind);
  const unwrap = kind.unwrap ?? ((value: Value) => targetOf(kind, value));
  for (const [name, property] of Object.entries(kind.properties ?? {})) {
    members.byName.set(name, { property, method: undefined, outlives: OUTLIVING.includes(name) });
  }
  for (const [name, body] of Object.entries(kind.methods ?? {})) {
    const outlives = OUTLIVING.includes(name);
    const arity = new Arity(OBJECTS[kind.name]?.members[name]?.[0], 1);
    const method = bridge.vm.native(name, (args) => {
      const self = unwrap(args.at(0));
      if (self === undefined) throw colonError(kind.variable, name, args);
      if (!outlives) kind.checkAlive?.(self, "called", name);
      arity.check(args);
      return body(self, args, bridge);
    });
    members.byName.set(name, { property: undefined, method, outlives });
  }
  return members;
}

/** A Lua value for a plain JavaScript object, with the members of its kind. */
export class ApiObject<Self> extends Handle {
  readonly members: Members<Self>;

  constructor(
    bridge: Bridge,
    kind: Kind<Self>,
    readonly target: Self,
  ) {
    super(kind);
    this.members = bridge.membersOf(kind);
  }

  get typeName(): string {
    return this.members.kind.name;
  }

  index(key: Value): Value {
    return this.members.read(this.target, key);
  }

  override assign(key: Value, value: Value): void {
    this.members.write(this.target, key, value);
  }

  override describe(): string {
    return this.members.kind.describe?.(this.target) ?? this.typeName;
  }
}

export function apiObject<Self>(bridge: Bridge, kind: Kind<Self>, target: Self): ApiObject<Self> {
  return new ApiObject(bridge, kind, target);
}

/** The object behind `value`, if that is an `ApiObject` of this kind. */
export function targetOf<Self>(kind: Kind<Self>, value: Value): Self | undefined {
  return value instanceof ApiObject && value.members.kind === kind ? value.target : undefined;
}
