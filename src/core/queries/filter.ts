// What a query's filter means: which memberships, links and happenings it asks for.

import { checkOptions, describeArgument, type OptionKinds } from "../arguments.js";
import { withoutHostMembers } from "../compat.js";
import { EcsError } from "../errors.js";
import { type LinkFilter, RelationType } from "../relations/relation-type.js";
import type { Relations } from "../relations/relations.js";
import type { ComponentType } from "../schema/component.js";
import type { Store } from "../storage/store.js";
import type { Stores } from "../storage/stores.js";
import { HAPPENINGS } from "./backlog.js";
import { LinkedMembers, type LinkTest } from "./linked-members.js";
import type { Members, MembershipWorld } from "./membership.js";
import type { Queries } from "./queries.js";
import { Unseen } from "./unseen.js";

type Named = ComponentType | string;

export interface QueryFilter {
  /** Must be there too, but are not handed to the loop. */
  readonly with?: readonly Named[];
  /** For a relation: no link to anyone. */
  readonly without?: readonly (Named | RelationType)[];
  /** One or more of these must be there. */
  readonly any?: readonly Named[];
  /** `Owes` for a link to anyone, or `Owes.to(entity)`. */
  readonly linked?: readonly (RelationType | LinkFilter)[];
  /** Only entities that gained one of these since this query's last loop. */
  readonly added?: readonly Named[];
  /** Only entities in which one of these changed, or was added, since this query's last loop. */
  readonly changed?: readonly Named[];
  /** Only entities that lost one of these since this query was made or last looped, and lack it still. */
  readonly removed?: readonly Named[];
}

/** @internal */
export interface FilterWorld extends MembershipWorld {
  readonly stores: Stores;
  readonly queries: Queries;
  readonly relations: Relations;
  slotOf(entity: number): number;
}

const FILTERS: OptionKinds<QueryFilter> = {
  with: "a list",
  without: "a list",
  any: "a list",
  linked: "a list",
  added: "a list",
  changed: "a list",
  removed: "a list",
};

const ADDED_FILTERS = { any: Array.isArray, linked: Array.isArray, removed: Array.isArray };

/** @internal `handed` are the components that a loop gets. */
export function applyFilter(
  world: FilterWorld,
  handed: readonly Store[],
  given: QueryFilter,
): { members: Members; unseen: Unseen | undefined } {
  const filter = withoutHostMembers(given, FILTERS, ADDED_FILTERS);
  checkOptions("a query", filter, FILTERS);
  const storesOf = (named: readonly Named[] = []): Store[] => [...new Set(named.map((type) => world.stores.get(type)))];
  const { without = [], linked = [] } = filter;
  if (filter.any?.length === 0) throw new EcsError("'any' of a query is empty, so nothing would match; leave it out");
  const [added, changed, removed] = HAPPENINGS.map((kind) => storesOf(filter[kind]));
  const oneOf = [storesOf(filter.any), added, changed];
  const all = [...new Set([...handed, ...storesOf(filter.with), ...oneOf.filter(({ length }) => length === 1).flat()])];
  const kept = removed.find((store) => all.includes(store));
  if (kept)
    throw new EcsError(`a query cannot both need ${kept.name} and list it in 'removed', which means it is gone`);
  const none = storesOf(without.filter((item): item is Named => !(item instanceof RelationType)));
  const groups = oneOf.filter(({ length }) => length > 1);
  const tests = [
    ...linked.map((item) => linkTest(world, item)),
    ...without.flatMap((item) =>
      item instanceof RelationType ? linkTest(world, { relation: item, target: false }) : [],
    ),
  ];
  const base = world.queries.membership(all, removed.length === 1 ? [...none, ...removed] : none, groups);
  const members = tests.length > 0 ? new LinkedMembers(world, base, tests) : base;
  for (const store of removed) world.stores.trackingRemovals.add(store);
  const watched = [added, changed, removed].flatMap((stores, i) =>
    stores.length > 0 ? [[HAPPENINGS[i], stores] as const] : [],
  );
  if (watched.length === 0) return { members, unseen: undefined };
  const asked = [...[...all, ...oneOf[0]].map(({ name }) => name), ...none.map(({ name }) => `not ${name}`)];
  return { members, unseen: new Unseen(world, members, watched, [...new Set(asked)].join(", ")) };
}

function linkTest(world: FilterWorld, item: RelationType | LinkFilter): LinkTest {
  if (item instanceof RelationType) return { relation: world.relations.get(item), target: true };
  if (item?.relation === undefined) {
    throw new EcsError(`'linked' of a query lists relations, or Relation.to(entity), got ${describeArgument(item)}`);
  }
  if (typeof item.target !== "boolean") world.slotOf(item.target);
  return { relation: world.relations.get(item.relation), target: item.target };
}
