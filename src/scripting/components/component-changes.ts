import type { ComponentType, FieldInfo, Method } from "../../core/schema/component.js";
import { sameValue } from "../../core/values/data.js";
import { sameFunction } from "../../lua/reload/same-function.js";
import { NIL } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";

/** What a reload did to one component type, in words. */
export function describeComponentChange(
  { components }: Bridge,
  before: ComponentType | undefined,
  after: ComponentType | undefined,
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
    ...compare([before.fieldsByName, after.fieldsByName], sameField),
    ...compare([before.methods, after.methods], sameMethod),
    ...compare([before.signals, after.signals], () => true),
    ...(sameValue(before.requires, after.requires) ? [] : ["requires changed"]),
  ];
  return members.length > 0 ? [`component ${name} (${members.join(", ")})`] : [];
}

function sameField(a: FieldInfo, b: FieldInfo): boolean {
  return a.kind === b.kind && JSON.stringify(a.rules) === JSON.stringify(b.rules) && sameValue(a.initial, b.initial);
}
