// Relations in Lua: a link's handle, the signals of a relation, and the methods that an entity gets.
import type { EntityRecord } from "../core/entities/record.js";
import { EcsError, suggest } from "../core/errors.js";
import type { HeldLink, Relation } from "../core/relations/relation.js";
import { writableField } from "../core/schema/check.js";
import type { FieldInfo } from "../core/schema/component.js";
import type { Args } from "../lua/args.js";
import { Handle } from "../lua/handle.js";
import { NIL, text, textOf, type Value } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import { keptAsIs, readValues, storedValue } from "./components/component.js";
import { EntityHandle, entityValue, liveRecord } from "./entity.js";
import type { Kind } from "./objects/kind.js";
import { memberName } from "./objects/members.js";
import { signalValue } from "./signal.js";
import { checkedInput, listValue } from "./values/convert.js";
import { LuaValue } from "./values/lua-value.js";

const LINK_COST = 60;
const LINK_BYTES = 600;

export class LinkHandle extends Handle {
  constructor(
    private readonly bridge: Bridge,
    readonly link: HeldLink,
  ) {
    super(link.relation);
  }

  get typeName(): string {
    return "link";
  }

  index(key: Value): Value {
    const { bridge, link } = this;
    const name = memberName(key);
    const members = bridge.membersOf(LINK);
    const member = members.tryRead(link, name);
    if (member !== undefined) return member;
    const { schema } = link.relation.type;
    const field = schema.fieldsByName.get(name);
    if (field) return this.read(field);
    const hint = suggest(name, [...schema.fieldNames(), ...members.byName.keys()]);
    throw new EcsError(`a link of '${schema.name}' has no member '${name}'${hint}`);
  }

  override assign(key: Value, value: Value): void {
    const { bridge, link } = this;
    const name = memberName(key);
    link.checkAlive("wrote", name);
    if (bridge.membersOf(LINK).byName.has(name)) bridge.membersOf(LINK).write(link, key, value);
    const field = writableField(link.relation.type.schema, name);
    link.write(
      field,
      keptAsIs(link.read(field), checkedInput(bridge, field, value)),
      bridge.ownership.trial?.postponed,
    );
  }

  override describe(): string {
    return this.link.death ? `${this.link.describe()} (destroyed)` : this.link.describe();
  }

  override entries(): [Value, Value][] {
    this.link.checkAlive("called", "pairs");
    const { fields } = this.link.relation.type.schema;
    return fields
      .map((field): [Value, Value] => [text(field.name), this.read(field)])
      .filter(([, held]) => held !== NIL);
  }

  private read(field: FieldInfo): Value {
    const { bridge, link } = this;
    const stored = link.read(field);
    const value = storedValue(bridge, field, stored);
    // From its first read on, the field is this Lua table, so that edits inside it stay.
    if (field.kind === "table" && !(stored instanceof LuaValue)) link.values[field.index] = new LuaValue(bridge, value);
    return value;
  }
}

export function linkValue(bridge: Bridge, link: HeldLink): LinkHandle {
  link.binding ??= new LinkHandle(bridge, link);
  return link.binding as LinkHandle;
}

export const LINK: Kind<HeldLink> = {
  name: "link",
  variable: "link",
  unwrap: (value) => (value instanceof LinkHandle ? value.link : undefined),
  checkAlive: (self, verb, member) => self.checkAlive(verb, member),
  properties: {
    entity: { get: (self, bridge) => entityValue(bridge, self.source.slot) },
    target: { get: (self, bridge) => entityValue(bridge, self.target.slot) },
    sig_changed: { get: (self, bridge) => signalValue(bridge, self.signal("sig_changed"), self) },
    sig_destroyed: { get: (self, bridge) => signalValue(bridge, self.signal("sig_destroyed"), self) },
  },
  methods: {
    isValid: (self) => self.death === undefined,
    destroy: (self, _, { world }) => void world.relations.unlink([self]),
  },
};

export const RELATION: Kind<Relation> = {
  name: "relation",
  variable: "world:relation(name)",
  describe: ({ name }) => `relation ${name}`,
  properties: {
    sig_linked: { get: (self, bridge) => signalValue(bridge, self.signals.sig_linked) },
    sig_unlinked: { get: (self, bridge) => signalValue(bridge, self.signals.sig_unlinked) },
  },
};

export function relationArgument(bridge: Bridge, args: Args, index: number): Relation {
  const given = args.at(index);
  if (typeof given !== "string") return args.fail(index, "relation name");
  bridge.ownership.provideRelation?.(textOf(given));
  return bridge.world.relations.get(textOf(given));
}

function targetArgument(args: Args): EntityHandle {
  const target = args.at(2);
  return target instanceof EntityHandle ? target : args.fail(2, "entity");
}

/** None if the target is gone. */
function linkTo(relation: Relation, self: EntityRecord, args: Args): HeldLink | undefined {
  const { record } = targetArgument(args);
  return record.death ? undefined : relation.between(self.slot, record.slot);
}

export function link(bridge: Bridge, self: EntityRecord, args: Args): Value {
  const relation = relationArgument(bridge, args, 1);
  const target = liveRecord(targetArgument(args), "called 'link'");
  const values = readValues(bridge, { type: relation.type.schema }, args.at(3));
  bridge.vm.charge(LINK_COST);
  bridge.vm.allocating(LINK_BYTES);
  const postponed = bridge.ownership.trial?.postponed;
  return linkValue(bridge, bridge.world.relations.link(relation, self.slot, target.slot, values, postponed));
}

export function getLink(bridge: Bridge, self: EntityRecord, args: Args): Value {
  const found = linkTo(relationArgument(bridge, args, 1), self, args);
  return found ? linkValue(bridge, found) : NIL;
}

export function unlink(bridge: Bridge, self: EntityRecord, args: Args): boolean {
  const relation = relationArgument(bridge, args, 1);
  // A target that happens to be nil must not end every link.
  if (args.count > 2 && args.isNil(2)) args.reject(2, "entity expected, got nil; to end all, leave it out");
  return bridge.world.relations.unlink(args.count > 2 ? [linkTo(relation, self, args)] : relation.from(self.slot));
}

export function linkedEntities(bridge: Bridge, { slot }: EntityRecord, args: Args, end: "source" | "target"): Value {
  const relation = relationArgument(bridge, args, 1);
  const links = end === "target" ? relation.from(slot) : relation.to(slot);
  return listValue(
    bridge,
    links.map((held) => entityValue(bridge, held[end].slot)),
  );
}
