// Which store a component type takes over: its namesake's, or the one of a name that it formerly had.
import { EcsError } from "../errors.js";
import type { ComponentType } from "../schema/component.js";
import { formerFields } from "../schema/renames.js";
import type { Store } from "./store.js";

/** Whether a store's type is no longer meant to be there, so that another may have its values. */
export type GivesWay = (store: Store) => boolean;

/** Throws if the renames of `type` clash with those of `others`, or with the live values. */
export function predecessorOf(type: ComponentType, others: Iterable<Store>, givesWay: GivesWay): Store | undefined {
  const { name, renames } = type;
  const kin: Store[] = [];
  for (const store of others) {
    const clash = store.name === name ? undefined : clashBetween(type, store.type);
    if (clash !== undefined && !givesWay(store)) throw new EcsError(clash);
    if (store.name === name) kin.unshift(store);
    else if (clash !== undefined) kin.push(store);
  }
  const [chosen] = kin[0]?.name === name ? kin : kin.sort((a, b) => b.count - a.count);
  const stranded = kin.find((store) => store !== chosen && store.count > 0 && renames.formerly.includes(store.name));
  if (stranded) {
    const both = `live entities have '${stranded.name}', and there is also '${chosen.name}'`;
    throw new EcsError(`${name} was formerly '${stranded.name}', but ${both}; restart the game to rename it`);
  }
  for (const field of chosen?.count && renames.any ? type.fields : []) {
    const [one, other] = formerFields(chosen.type, type, field.name);
    if (!other) continue;
    const both = `both '${one.name}' and '${other.name}', which would become ${field.label}`;
    throw new EcsError(`'renamed' of ${name} clashes: live entities have ${both}; remove one of them first`);
  }
  return chosen;
}

function clashBetween({ name, renames }: ComponentType, other: ComponentType): string | undefined {
  const theirs = other.renames.formerly;
  if (renames.formerly.length + theirs.length === 0) return undefined;
  const rival = `'${other.name}'${other.place === undefined ? "" : ` (${other.place})`}`;
  if (renames.formerly.includes(other.name)) {
    return `${name} was formerly ${rival}, but that component is still there; remove it, or 'formerly'`;
  }
  if (theirs.includes(name)) {
    return `${rival} was formerly '${name}', so saves could not tell the two apart; choose another name`;
  }
  const old = renames.formerly.find((one) => theirs.includes(one));
  return old && `${name} and ${rival} were both formerly '${old}'; keep 'formerly' in one of them`;
}
