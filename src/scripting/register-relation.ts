import { defineContext } from "../core/context.js";
import { EcsError } from "../core/errors.js";
import { type RelationSpec, RelationType } from "../core/relations/relation-type.js";
import type { Args } from "../lua/args.js";
import type { Value } from "../lua/values.js";
import type { Bridge } from "./bridge.js";
import { hiddenViewMember } from "./components/compat.js";
import { fieldChanges } from "./components/component-changes.js";
import { readDefault } from "./components/fields.js";
import { expectBoolean, expectText, namedEntries, readOptions } from "./objects/options.js";
import { RegisteredNames, type Registrations } from "./registered-names.js";

const OPTIONS = ["fields", "exclusive", "onTargetDestroyed"] as const;

/** Destroying a linked entity asks every relation. */
const MOST_RELATIONS = 4096;

/** The relations that scripts register. Definition files override and reload them as they do components. */
export class ScriptRelations {
  private readonly registered = new RegisteredNames<RelationType>("relation");
  /** While registrations are open: by name, what counted before them, and the way back to it. */
  private touched: Map<string, { readonly before: RelationType | undefined; wayBack?: () => void }> | undefined;

  constructor(private readonly bridge: Bridge) {}

  /** No link may change until they end. A relation that no file registers any more stays, for its links. */
  begin(): Registrations {
    const { registered } = this;
    const restoreNames = registered.checkpoint();
    const touched: NonNullable<ScriptRelations["touched"]> = new Map();
    this.touched = touched;
    return {
      forget: (files) => {
        for (const [name, before] of registered.forget(files)) this.follow(name, before);
      },
      rollback: () => {
        this.touched = undefined;
        for (const { wayBack } of touched.values()) wayBack?.();
        restoreNames();
      },
      commit: () => {
        this.touched = undefined;
        return [...touched].flatMap(([name, { before }]) => describeChange(name, before, registered.top(name)));
      },
    };
  }

  register(args: Args): undefined {
    const { vm, world, ownership } = this.bridge;
    const name = args.nameOf(0, "relation");
    const known = world.relations.find(name);
    if (known && known.type.place === undefined) {
      throw new EcsError(`the relation '${name}' is the host's, and cannot be registered again; rename yours`);
    }
    if (!known && world.relations.all.length >= MOST_RELATIONS) {
      throw new EcsError(`past the limit of ${MOST_RELATIONS} relations`);
    }
    const type = new RelationType(name, args.isNil(1) ? {} : this.readSpec(name, args.at(1)));
    type.place = vm.where() ?? "a script";
    const hiding = hiddenViewMember(type.schema);
    if (hiding) vm.warnOnce(hiding);
    vm.charge(1000 + (known?.links.size ?? 0) * 10);
    const before = this.registered.top(name);
    this.registered.add(name, { scope: ownership.defining, place: type.place, thing: type });
    this.follow(name, before);
  }

  /** Values always migrate from the schema before the registrations began. */
  private follow(name: string, before: RelationType | undefined): void {
    const touched = this.touched?.get(name) ?? { before };
    this.touched?.set(name, touched);
    const wanted = this.registered.top(name);
    touched.wayBack?.();
    touched.wayBack = wanted && this.bridge.world.relations.define(wanted);
  }

  private readSpec(name: string, given: Value): RelationSpec<Record<string, unknown>> {
    const label = `relation '${name}'`;
    const { fields, exclusive = false, onTargetDestroyed = "unlink" } = readOptions(label, given, OPTIONS);
    const defaults = fields === undefined ? [] : namedEntries(`the fields of ${name}`, fields);
    return {
      fields: Object.fromEntries(defaults.map(([field, value]) => [field, readDefault(this.bridge, value)])),
      exclusive: expectBoolean(`'exclusive' of ${label}`, exclusive),
      onTargetDestroyed: expectText(`'onTargetDestroyed' of ${label}`, onTargetDestroyed) as "unlink",
    };
  }
}

function describeChange(name: string, before: RelationType | undefined, after: RelationType | undefined): string[] {
  if (!before || !after) return before === after ? [] : [`relation ${name} ${after ? "gained" : "lost"}`];
  const settings = (["exclusive", "onTargetDestroyed"] as const).filter((key) => before[key] !== after[key]);
  const changes = [
    ...fieldChanges(before.schema, after.schema, 0, new Map()),
    ...settings.map((key) => `${key} is now ${after[key]}`),
  ];
  return changes.length > 0 ? [`relation ${name} (${changes.join(", ")})`] : [];
}

const RELATIONS = defineContext<ScriptRelations>("script relations");

export function scriptRelationsOf(bridge: Bridge): ScriptRelations {
  const { context } = bridge.world;
  return context.tryGet(RELATIONS) ?? context.set(RELATIONS, new ScriptRelations(bridge));
}
