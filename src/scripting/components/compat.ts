// The first release allowed components and fields under names that the engine's own members have since taken. Such a
// component keeps its name and hides the member, so its author is told.
import { type ComponentType, isReservedName } from "../../core/schema/component.js";
import { OBJECTS } from "../api/api-objects.js";
import type { Bridge } from "../bridge.js";

/** The warning for a component of this name, if `e.name` would otherwise be a member, and the name is allowed. */
export function hiddenEntityMember(name: string): string | undefined {
  if (!Object.hasOwn(OBJECTS.entity.members, name) || isReservedName(name)) return undefined;
  const mend = `rename it, and give it formerly = "${name}" so that saves follow`;
  return `the component '${name}' hides e:${name} on every entity; ${mend}`;
}

/** For a component or a link. Lua has no such member, but the host's view of it has. */
export function hiddenViewMember({ name, fieldsByName }: ComponentType): string | undefined {
  if (!fieldsByName.has("toJSON")) return undefined;
  return `the field ${name}.toJSON hides toJSON() in TypeScript; rename it`;
}

/** Covers the components of scripts and of the host alike. */
export function warnOfHiddenMembers({ vm, world }: Bridge): void {
  world.stores.sig_registered.connect(({ type }) => {
    for (const warning of [hiddenEntityMember(type.name), hiddenViewMember(type)]) {
      if (warning) vm.warnOnce(warning, type.place ?? "the host");
    }
  });
}
