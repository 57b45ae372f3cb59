// What a reload did to one component type, in words.
import { showValue } from "../../blueprints/index.js";
import { orElse } from "../../core/errors.js";
import { checkValue } from "../../core/schema/check.js";
import type { ComponentType, FieldInfo, Method } from "../../core/schema/component.js";
import { formerFields } from "../../core/schema/renames.js";
import type { Store } from "../../core/storage/store.js";
import { sameValue } from "../../core/values/data.js";
import { counted } from "../../core/words.js";
import { sameFunction } from "../../lua/reload/same-function.js";
import { NIL } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";

/** By field of `type`, how many live values it cannot hold. Ask before the store gets that type. */
export function countMisfits(store: Store | undefined, type: ComponentType): Map<string, number> {
  const counts = new Map<string, number>();
  if (!store) return counts;
  for (const field of type.stored) {
    const [old] = formerFields(store.type, type, field.name);
    if (!old || sameRules(old, field) || (old.kind === "table" && field.kind === "table")) continue;
    const comparable = (old.kind === "entity") === (field.kind === "entity");
    const fits = (slot: number) =>
      comparable && orElse(() => checkValue(field, store.read(slot, old)) !== undefined, false);
    counts.set(field.name, store.slots().filter((slot) => !fits(slot)).length);
  }
  return counts;
}

export function describeComponentChange(
  { components, world }: Bridge,
  before: ComponentType | undefined,
  after: ComponentType | undefined,
  misfits: ReadonlyMap<string, number> = new Map(),
): string[] {
  const name = (after ?? before)?.name;
  if (!before || !after) return name === undefined ? [] : [`component ${name} ${after ? "gained" : "lost"}`];
  const compare = <Member>(
    [old, now]: ReadonlyMap<string, Member>[],
    same: (a: Member, b: Member) => boolean,
  ): string[] =>
    [...new Set([...now.keys(), ...old.keys()])].flatMap((key) => {
      const [was, is] = [old.get(key), now.get(key)];
      if (was && is && same(was, is)) return [];
      return `${key} ${was ? (is ? "changed" : "lost") : "gained"}`;
    });
  const sameMethod = (a: Method, b: Method): boolean =>
    sameFunction(components.scriptMethods.get(a) ?? NIL, components.scriptMethods.get(b) ?? NIL);
  const members = [
    ...(before.name === name ? [] : [`renamed from ${before.name}`]),
    ...fieldChanges(before, after, world.stores.find(after.name)?.count ?? 0, misfits),
    ...compare([before.methods, after.methods], sameMethod),
    ...compare([before.signals, after.signals], () => true),
    ...(sameValue(before.requires, after.requires) ? [] : ["requires changed"]),
  ];
  return members.length > 0 ? [`component ${name} (${members.join(", ")})`] : [];
}

export function fieldChanges(
  before: ComponentType,
  after: ComponentType,
  live: number,
  misfits: ReadonlyMap<string, number>,
): string[] {
  const lost = new Set(before.fields);
  const changes = after.fields.flatMap((field) => {
    const { name } = field;
    const [old] = formerFields(before, after, name);
    if (!old) return `${name} gained`;
    lost.delete(old);
    const news = old.name === name ? [] : [`${old.name} renamed ${name}`];
    const reset = misfits.get(name) ?? 0;
    if (!sameRules(old, field)) {
      const what =
        old.kind === field.kind ? `range or choices of ${name} changed` : `${name} is now of type ${field.kind}`;
      news.push(reset > 0 ? `${what}: ${counted(reset, "entity", "entities")} got the default` : what);
    }
    if (old.kind === field.kind && !sameValue(old.initial, field.initial)) {
      const keeping = live - reset;
      const kept =
        keeping > 0 ? `: ${counted(keeping, "entity", "entities")} kept ${keeping === 1 ? "its" : "their"} value` : "";
      news.push(`default of ${name} ${showValue(old.initial)} -> ${showValue(field.initial)}${kept}`);
    }
    return news;
  });
  return [...changes, ...Array.from(lost, ({ name }) => `${name} lost`)];
}

function sameRules(a: FieldInfo, b: FieldInfo): boolean {
  const rules = (field: FieldInfo): string => JSON.stringify({ ...field.rules, doc: undefined });
  return a.kind === b.kind && rules(a) === rules(b);
}
