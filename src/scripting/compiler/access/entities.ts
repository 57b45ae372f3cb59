// Reading entities. Nothing in a kernel changes which entities and components there are: a destroy ends the kernel.
import { blueprintsOf } from "../../../blueprints/index.js";
import { DISABLED } from "../../../core/storage/masks.js";
import type { Store } from "../../../core/storage/store.js";
import { ENTITY } from "../../entity.js";
import { CAUSES, memberCause } from "../causes.js";
import { not, OWN_SLOT, TRUE } from "../emit/expressions.js";
import { choose, orNil } from "../emit/join.js";
import { boolean, component, entity, integer, isKind, known, type Operand, string } from "../emit/operand.js";
import type { Translation } from "../translation.js";

/** In the state, once the visited entity is to be destroyed: the number of that ending. */
export const FATE = "fate";

export function checkNotDestroyed(code: Translation): void {
  code.leaveIf(not(isKind(code.get(FATE), "nil")), CAUSES.afterDestroy);
}

export function idsOf(code: Translation): string {
  return code.constant(code.layout(() => code.world.table.ids));
}

/** `slot` is an expression, and negative for none. */
export function entityOrNil(code: Translation, slot: string): Operand {
  const found = code.temp(`${slot} | 0`);
  return orNil(code, `${found} >= 0`, () => entity(found));
}

function hasBit(code: Translation, slot: string, word: number, bit: number): string {
  return `(${code.constant(code.layout(() => code.world.masks.words[word]))}[${slot}] & ${bit}) !== 0`;
}

export function findStore(code: Translation, name: string): Store | undefined {
  return code.layout(() => code.world.stores.find(name));
}

export function hasComponent(code: Translation, slot: string, store: Store): string {
  if (slot === OWN_SLOT && code.query.membership.all.includes(store)) return TRUE;
  return hasBit(code, slot, store.word, store.bit);
}

export function readEntity(code: Translation, slot: string, name: string): Operand {
  const { bridge, world } = code;
  const store = findStore(code, name);
  if (store) return orNil(code, hasComponent(code, slot, store), () => component(store, slot));
  const roster = code.constant(world.roster);
  switch (name) {
    case "id": {
      const id = code.temp(`${roster}.idAt(${slot})`);
      return choose(
        code,
        [`typeof ${id} === "string"`, () => string(id)],
        [TRUE, () => integer(code.temp(`${id} | 0`))],
      );
    }
    case "enabled":
      return boolean(code.temp(not(hasBit(code, slot, 0, DISABLED))));
    case "parent":
      return entityOrNil(code, `(${roster}.recordAt(${slot})?.parent?.slot ?? -1)`);
    case "blueprint": {
      const found = code.temp(`${code.constant(blueprintsOf(world))}.nameOf(${idsOf(code)}[${slot}])`);
      return orNil(code, `typeof ${found} === "string"`, () => string(found));
    }
    default: {
      const member = bridge.membersOf(ENTITY).byName.get(name);
      return member?.method ? known(member.method.value) : code.leave(member ? memberCause(`e.${name}`) : CAUSES.error);
    }
  }
}
