// An entity or a component in compiled code is its slot. It gets a handle only when it is stored or passed out, or
// before a call that may destroy it. Follows entity.ts and components/component.ts.

import { DISABLED } from "../../core/storage/masks.js";
import type { Store } from "../../core/storage/store.js";
import type { Intrinsic, Intrinsics } from "../../lua/compiler/dialect.js";
import { type Atom, and, literal, not, or, pick, TRUE } from "../../lua/compiler/emit/expressions.js";
import {
  ABSENT,
  boolean,
  integer,
  isNil,
  type Kind,
  likely,
  NIL,
  type Operand,
  VALUE,
  value,
  withNil,
} from "../../lua/compiler/emit/operand.js";
import { metAs } from "../../lua/compiler/intrinsics/math.js";
import { opened } from "../../lua/compiler/operations/attempt.js";
import { byString, dispatch } from "../../lua/compiler/operations/dispatch.js";
import { asDouble } from "../../lua/compiler/operations/numbers.js";
import type { Translation } from "../../lua/compiler/translation.js";
import * as Type from "../../lua/compiler/types.js";
import { text, textOf } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import { ComponentHandle, componentValue } from "../components/component.js";
import type { MemberTable } from "../components/component-members.js";
import { ENTITY, EntityHandle, entityValue, slotWithId } from "../entity.js";
import { bridgeOf, methodOf } from "./bridge-of.js";
import { readField, writeField } from "./fields.js";
import { worldPosition } from "./methods.js";
import { asText, textAt } from "./text.js";

const isAlive = (box: string): string => `${box}.record.death === undefined`;

function sameSlot(code: Translation, self: Operand, other: Operand): string | undefined {
  const [[slot], [given]] = [self.parts, other.parts];
  if (other.kind.equals === sameSlot)
    return other.of === self.of ? `${slot} === ${given}` : and(isNil(self), isNil(other));
  if (other.kind !== VALUE || self.kind.required) return undefined;
  const family = code.constant(self.kind === ENTITY_SLOT ? ENTITY : self.of);
  return and(`${given}?.family === ${family}`, `${given}.record.slot === ${slot}`, isAlive(given));
}

/** `of` is the bridge. */
export const ENTITY_SLOT: Kind = withNil({
  make: entityValue,
  isAlive,
  equals: sameSlot,
  index: (code, { parts: [slot] }, { known }) =>
    typeof known === "string" ? readEntity(code, slot, textOf(known)) : undefined,
});

/** `of` is its MemberTable. */
export const COMPONENT_SLOT: Kind = withNil({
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
});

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
export function slotOfHandle(code: Translation, { known, parts: [handle] }: Operand): Atom {
  if (known instanceof EntityHandle || known instanceof ComponentHandle) {
    code.prologue.guard(isAlive(handle));
    return known.record.death ? code.giveUp() : literal(known.record.slot);
  }
  code.guard(isAlive(handle));
  return code.temp(`${handle}.record.slot`);
}

/** An operand that is there if the condition holds. That is a guard unless the instruction has given nil. */
function orNil(code: Translation, condition: string, operand: Operand): Operand {
  if (condition === TRUE || (code.instruction.result & Type.NIL) === 0) {
    code.guard(condition);
    return operand;
  }
  const slot = code.temp(pick(condition, operand.parts[0], ABSENT));
  return { ...operand, kind: operand.kind.optional as Kind, types: Type.OTHER | Type.NIL, parts: [slot] };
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

function blueprintOf(code: Translation, slot: Atom): Operand {
  const name = code.temp(`${code.constant(bridgeOf(code).world.roster)}.originAt(${slot})?.blueprint`);
  const named = [`${name} !== undefined`, () => [textAt(code, name)]] as const;
  return dispatch(code, (code.instruction.result & Type.NIL) === 0 ? [named] : [named, [TRUE, () => [NIL]]])[0];
}

function readEntity(code: Translation, slot: Atom, name: string): Operand | undefined {
  const bridge = bridgeOf(code);
  const { stores, roster, masks, table } = bridge.world;
  const store = code.assume(() => stores.find(name));
  if (store) return orNil(code, hasComponent(code, slot, store), componentAt(code, store, slot));
  if (name === "id" && code.instruction.result === Type.SMALL) {
    code.guard(`${code.constant(roster)}.recordAt(${slot})?.name === undefined`);
    return integer(code.temp(`${code.constant(code.assume(() => table.ids))}[${slot}]`));
  }
  if (name === "id") return value(code.temp(code.call(idValue, code.constant(bridge), slot)), Type.STRING | Type.SMALL);
  if (name === "blueprint") return blueprintOf(code, slot);
  if (name === "enabled") return boolean(code.temp(not(`${code.constant(masks)}.is(${slot}, ${DISABLED})`)));
  if (name === "parent") return entityOrNil(code, `${code.constant(roster)}.recordAt(${slot})?.parent?.slot ?? -1`);
  return methodOf(code, ENTITY, name) ?? (stores.isOffered(name) ? NIL : undefined);
}

/** The slot of a live entity. */
export function asEntity(code: Translation, operand: Operand | undefined): Atom | undefined {
  const open = operand && opened(code, operand, ENTITY);
  return open?.kind === ENTITY_SLOT ? open.parts[0] : undefined;
}

/** The same for what may be nil, whose slot is negative. */
export function asOptionalEntity(code: Translation, operand: Operand): Atom | undefined {
  if (operand.types === Type.NIL) return ABSENT;
  if (operand.kind === ENTITY_SLOT.optional) return operand.parts[0];
  if (operand.kind !== VALUE || (operand.types & Type.NIL) === 0) return asEntity(code, operand);
  const [handle] = operand.parts;
  code.guard(or(isNil(operand), and(`${handle}.family === ${code.constant(ENTITY)}`, isAlive(handle))));
  return code.temp(pick(isNil(operand), ABSENT, `${handle}.record.slot`));
}

export const getEntity: Intrinsic = (code, args) => {
  if (args.length !== 1) return undefined;
  const [id] = args;
  if (id.types === Type.NIL || (id.kind.required ?? id.kind) === ENTITY_SLOT) return [id];
  const roster = code.constant(bridgeOf(code).world.roster);
  const types = likely(id, metAs(code, 0));
  const mayBeNil = (id.types & metAs(code, 0) & Type.NIL) !== 0;
  if (Type.within(types, Type.STRING) && !mayBeNil) {
    const slotOf = (name: Operand): string => `${roster}.slotNamed(${asText(code, name)})`;
    return (
      byString(code, id, (name) => [entityOrNil(code, code.prologue.invariant(slotOf(name)))]) ?? [
        entityOrNil(code, slotOf(id)),
      ]
    );
  }
  if (Type.within(types, Type.DOUBLE) && !mayBeNil)
    return [entityOrNil(code, `${roster}.slotNumbered(${asDouble(code, id)})`)];
  const slot = code.temp(code.call(slotWithId, code.constant(bridgeOf(code)), code.box(id)));
  code.guard(`${slot} !== undefined`);
  return [entityOrNil(code, slot)];
};

/** Makes a change that names the line in hand, runs no script and cannot fail. */
function atThisLine(code: Translation, statement: string): void {
  code.wake();
  code.emit(`calls[depth] = ${code.constant(code.current.site())}; vm.depth = depth + 1; ${statement}`);
}

/** The stores that these constants name, unless one of them names none. Follows `storeArgument`. */
export function storesNamed(code: Translation, names: readonly Operand[]): Store[] | undefined {
  const { world, ownership } = bridgeOf(code);
  const found = names.flatMap(
    ({ known }) => (typeof known === "string" && code.assume(() => world.stores.find(textOf(known)))) || [],
  );
  if (found.length < names.length) return undefined;
  // While definitions load, naming a component may run the file that registers it.
  code.prologue.guard(`${code.constant(ownership)}.provide === undefined`);
  return found;
}

function has(code: Translation, slot: Atom, names: readonly Operand[]): Operand[] | undefined {
  const stores = storesNamed(code, names);
  return stores && [boolean(code.temp(and(...stores.map((store) => hasComponent(code, slot, store)))))];
}

export const ENTITY_METHODS: Intrinsics = {
  /** As the last thing that an `each` does, when no slot that it holds will be used again. */
  destroy(code, args) {
    const { surroundings, current, state } = code;
    if (!surroundings || args.length !== 1 || args[0].kind !== ENTITY_SLOT || !current.endsUnit) return undefined;
    const [lifecycle, [slot]] = [code.constant(bridgeOf(code).world.lifecycle), args[0].parts];
    code.guard(`${lifecycle}.diesUnheard(${slot})`);
    atThisLine(code, `${lifecycle}.destroy(${slot});`);
    state.registers.fill(NIL);
    code.forgetAll();
    return [];
  },
  destroyLater(code, args) {
    const slot = args.length === 1 ? asEntity(code, args[0]) : undefined;
    if (slot === undefined) return undefined;
    const lifecycle = code.constant(bridgeOf(code).world.lifecycle);
    code.guard(`${lifecycle}.lock === undefined`);
    atThisLine(code, `${lifecycle}.destroyLater(${slot});`);
    return [];
  },
  has(code, [self, ...names]) {
    const slot = names.length > 0 ? asEntity(code, self) : undefined;
    if (slot === undefined) return undefined;
    return names.length === 1 ? byString(code, names[0], (name) => has(code, slot, [name])) : has(code, slot, names);
  },
  isValid(code, args) {
    if (args.length !== 1 || likely(args[0], code.instruction.left) !== Type.OTHER) return undefined;
    if (args[0].kind === ENTITY_SLOT) return [boolean(TRUE)];
    const handle = code.box(args[0]);
    code.guard(`${handle}?.family === ${code.constant(ENTITY)}`);
    return [boolean(code.temp(isAlive(handle)))];
  },
};
