// An entity or a component in compiled code is its slot. It gets a handle only when it is stored or passed out, or
// before a call that may destroy it. Follows entity.ts and components/component.ts.
import { DISABLED } from "../../core/storage/masks.js";
import type { Store } from "../../core/storage/store.js";
import type { Intrinsics } from "../../lua/compiler/dialect.js";
import { type Atom, and, FALSE, not, TRUE } from "../../lua/compiler/emit/expressions.js";
import { boolean, type Kind, likely, NIL, type Operand, value } from "../../lua/compiler/emit/operand.js";
import { opened } from "../../lua/compiler/operations/attempt.js";
import type { Translation } from "../../lua/compiler/translation.js";
import * as Type from "../../lua/compiler/types.js";
import { text, textOf } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { componentValue } from "../components/component.js";
import type { MemberTable } from "../components/component-members.js";
import { ENTITY, entityValue } from "../entity.js";
import { bridgeOf, methodOf } from "./bridge-of.js";
import { readField, writeField } from "./fields.js";
import { worldPosition } from "./methods.js";

const isAlive = (box: string): string => `${box}.record.death === undefined`;

function sameSlot(_: Translation, self: Operand, other: Operand): string | undefined {
  if (other.kind !== ENTITY_SLOT && other.kind !== COMPONENT_SLOT) return undefined;
  return other.of === self.of ? `${self.parts[0]} === ${other.parts[0]}` : FALSE;
}

/** `of` is the bridge. */
export const ENTITY_SLOT: Kind = {
  make: entityValue,
  isAlive,
  equals: sameSlot,
  index: (code, { parts: [slot] }, { known }) =>
    typeof known === "string" ? readEntity(code, slot, textOf(known)) : undefined,
};

/** `of` is its MemberTable. */
export const COMPONENT_SLOT: Kind = {
  make: ({ bridge, store }: MemberTable, slot: number) => componentValue(bridge, store, slot),
  isAlive,
  equals: sameSlot,

  index(code, self, key) {
    const { store } = self.of as MemberTable;
    const member = memberOf(code, self, key);
    const [slot] = self.parts;
    if (member?.field) return readField(code, store, slot, member.field);
    if (member?.method && code.instruction.method) return code.known(member.method);
    if (member?.sort === "entity") return entityAt(code, slot);
    return member && key.known === "worldPosition" ? worldPosition(code, store, slot) : undefined;
  },

  assign(code, self, key, assigned) {
    const field = memberOf(code, self, key)?.field;
    return (
      field !== undefined &&
      writeField(code, (self.of as MemberTable).store, self.parts[0], field, assigned, code.instruction.third)
    );
  },
};

function memberOf(code: Translation, { of }: Operand, { known }: Operand) {
  const members = of as MemberTable;
  code.assume(() => members.store.type);
  return typeof known === "string" ? members.get(textOf(known)) : undefined;
}

export function entityAt(code: Translation, slot: Atom): Operand {
  return { kind: ENTITY_SLOT, types: Type.OTHER, parts: [slot], of: bridgeOf(code) };
}

export function componentAt(code: Translation, store: Store, slot: Atom): Operand {
  return { kind: COMPONENT_SLOT, types: Type.OTHER, parts: [slot], of: bridgeOf(code).components.of(store) };
}

/** The slot of a handle, which must be alive. */
export function slotOfHandle(code: Translation, handle: Atom): Atom {
  code.guard(isAlive(handle));
  return code.temp(`${handle}.record.slot`);
}

/** An operand that is there if the condition holds. It stays a slot unless the instruction has given nil. */
function orNil(code: Translation, condition: string, operand: Operand): Operand {
  if (condition === TRUE || (code.instruction.result & Type.NIL) === 0) {
    code.guard(condition);
    return operand;
  }
  const boxed = code.call(operand.kind.make, code.constant(operand.of), ...operand.parts);
  return value(code.temp(`${condition} ? ${boxed} : null`), Type.OTHER | Type.NIL);
}

/** `slot` is an expression, and negative for none. */
export function entityOrNil(code: Translation, slot: string): Operand {
  const found = code.temp(slot);
  return orNil(code, `${found} >= 0`, entityAt(code, found));
}

export function hasComponent(code: Translation, slot: Atom, store: Store): string {
  return `(${code.constant(code.assume(() => store.mask))}[${slot}] & ${store.bit}) !== 0`;
}

function idValue({ world }: Bridge, slot: number): string | number {
  const id = world.roster.idAt(slot);
  return typeof id === "string" ? text(id) : id;
}

function readEntity(code: Translation, slot: Atom, name: string): Operand | undefined {
  const bridge = bridgeOf(code);
  const { stores, roster, masks } = bridge.world;
  const store = code.assume(() => stores.find(name));
  if (store) return orNil(code, hasComponent(code, slot, store), componentAt(code, store, slot));
  if (name === "id") return value(code.temp(code.call(idValue, code.constant(bridge), slot)), Type.STRING | Type.SMALL);
  if (name === "enabled") return boolean(code.temp(not(`${code.constant(masks)}.is(${slot}, ${DISABLED})`)));
  if (name === "parent") return entityOrNil(code, `${code.constant(roster)}.recordAt(${slot})?.parent?.slot ?? -1`);
  return methodOf(code, ENTITY, name) ?? (stores.isOffered(name) ? NIL : undefined);
}

/** The slot of a live entity. */
export function asEntity(code: Translation, operand: Operand | undefined): Atom | undefined {
  const open = operand && opened(code, operand, ENTITY);
  return open?.kind === ENTITY_SLOT ? open.parts[0] : undefined;
}

export const ENTITY_METHODS: Intrinsics = {
  /** As the last thing that an `each` does, when no slot that it holds will be used again. */
  destroy(code, args) {
    const { surroundings, current, state } = code;
    if (!surroundings || args.length !== 1 || args[0].kind !== ENTITY_SLOT || !current.endsUnit) return undefined;
    const [lifecycle, [slot]] = [code.constant(bridgeOf(code).world.lifecycle), args[0].parts];
    code.guard(`${lifecycle}.diesUnheard(${slot})`);
    code.wake();
    // The death names this line.
    code.emit(`calls[depth] = ${code.constant(current.site())}; vm.depth = depth + 1; ${lifecycle}.destroy(${slot});`);
    state.registers.fill(NIL);
    state.facts.clear();
    return [];
  },
  has(code, [self, ...names]) {
    const { stores } = bridgeOf(code).world;
    const found = names.flatMap(
      ({ known }) => (typeof known === "string" && code.assume(() => stores.find(textOf(known)))) || [],
    );
    const slot = names.length > 0 && found.length === names.length ? asEntity(code, self) : undefined;
    if (slot === undefined) return undefined;
    // While definitions load, naming a component may run the file that registers it.
    code.guard(`${code.constant(bridgeOf(code).ownership)}.provide === undefined`);
    return [boolean(code.temp(and(...found.map((store) => hasComponent(code, slot, store)))))];
  },
  isValid(code, args) {
    if (args.length !== 1 || likely(args[0], code.instruction.left) !== Type.OTHER) return undefined;
    if (args[0].kind === ENTITY_SLOT) return [boolean(TRUE)];
    const handle = code.box(args[0]);
    code.guard(`${handle}?.family === ${code.constant(ENTITY)}`);
    return [boolean(code.temp(isAlive(handle)))];
  },
};
