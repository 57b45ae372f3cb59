// `a[b]`, `a[b] = c` and `#a`, by the kind of `a`.
import type { Store } from "../../../core/storage/store.js";
import { ApiObject } from "../../objects/members.js";
import { QUERY } from "../../query.js";
import { VEC3 } from "../../vec3.js";
import { CAUSES, memberCause } from "../causes.js";
import { literalValue, TRUE } from "../emit/expressions.js";
import { type Choice, chooseAll, forEachKind, split } from "../emit/join.js";
import { entity, float, known, type Operand, type Single } from "../emit/operand.js";
import { componentMethod, worldPosition } from "../natives/components.js";
import { deadIsValid, readWorld } from "../natives/engine.js";
import type { Translation } from "../translation.js";
import { checkNotDestroyed, readEntity } from "./entities.js";
import { readField, writeField } from "./fields.js";
import { lengthOfLocal, readLocal, writeLocal } from "./local-tables.js";
import { isTable, lengthOfTable, readTable, writeTable } from "./tables.js";
import { AXIS_NAMES } from "./vectors.js";

const MOST_CHOICES = 16;

function nameOf(code: Translation, key: Single): string {
  return code.constantText(key) ?? code.leave(key.kind === "string" ? CAUSES.varyingName : CAUSES.wrongType);
}

function memberOf(code: Translation, store: Store, name: string) {
  code.layout(() => store.type);
  return code.bridge.components.of(store).get(name) ?? code.leave(CAUSES.error);
}

function readComponent(code: Translation, store: Store, slot: string, name: string, asMethod: boolean): Operand {
  const { sort, field, method } = memberOf(code, store, name);
  if (field) return readField(code, store, slot, field);
  if (sort === "entity") return entity(slot);
  if (method && asMethod) return componentMethod(code, store, name, method);
  return worldPosition(code, store, slot, name) ?? code.leave(memberCause(`${store.name}.${name}`));
}

function readVector(code: Translation, { parts }: Single, key: Single): Operand {
  const name = key.kind === "number" ? AXIS_NAMES[(literalValue(key.parts[0]) ?? 0) - 1] : nameOf(code, key);
  if (AXIS_NAMES.includes(name)) return float(parts[AXIS_NAMES.indexOf(name)]);
  return known(code.bridge.membersOf(VEC3).byName.get(name)?.method?.value ?? code.leave(CAUSES.wrongType));
}

function readObject(code: Translation, subject: Single, key: Single): Operand {
  const object = subject.of instanceof ApiObject ? subject.of : undefined;
  const members = subject.kind === "query" ? code.bridge.membersOf(QUERY) : object?.members;
  if (!members) return code.leave(subject.kind === "string" ? CAUSES.text : CAUSES.wrongType);
  const name = nameOf(code, key);
  const method = members.byName.get(name)?.method;
  if (method && !members.kind.checkAlive) return known(method.value);
  return (object && readWorld(code, object, name)) ?? code.leave(memberCause(`${members.kind.name}.${name}`));
}

function read(code: Translation, subject: Single, key: Single, asMethod: boolean): Operand {
  if (isTable(subject)) return readTable(code, subject, key);
  switch (subject.kind) {
    case "local":
      return readLocal(code, subject, key);
    case "vector":
      return readVector(code, subject, key);
    case "entity":
      checkNotDestroyed(code);
      return readEntity(code, subject.parts[0], nameOf(code, key));
    case "component":
      checkNotDestroyed(code);
      return readComponent(code, subject.of as Store, subject.parts[0], nameOf(code, key), asMethod);
    case "dead":
      return asMethod && nameOf(code, key) === "isValid" ? deadIsValid(code) : code.leave(CAUSES.afterDestroy);
    default:
      return readObject(code, subject, key);
  }
}

/** A name that varies, as in `t[axis]`, becomes a choice among the subject's number fields. */
function settledKey(
  code: Translation,
  subject: Single,
  key: Single,
  use: (key: Single) => Operand[],
): readonly Operand[] {
  const hasFields = subject.kind === "component" || subject.kind === "vector";
  if (!hasFields || key.kind !== "string" || code.constantText(key) !== undefined) return use(key);
  const fields = subject.kind === "component" ? code.layout(() => (subject.of as Store).type).stored : undefined;
  const names = fields?.flatMap(({ kind, name }) => (kind === "number" ? [name] : [])) ?? AXIS_NAMES;
  const choices = names.slice(0, MOST_CHOICES).map((name): Choice<Operand[]> => {
    const fixed = code.text(name);
    return [`${key.parts[0]} === ${fixed.parts[0]}`, () => use(fixed)];
  });
  return chooseAll(code, [...choices, [TRUE, () => code.leave(CAUSES.varyingName)]]);
}

export function index(code: Translation, subject: Operand, key: Operand, asMethod = false): Operand {
  return split(code, subject, (one) =>
    split(code, key, (given) => settledKey(code, one, given, (name) => [read(code, one, name, asMethod)])[0]),
  );
}

function write(code: Translation, subject: Single, key: Single, value: Operand): void {
  if (isTable(subject)) writeTable(code, subject, key, value);
  else if (subject.kind === "local") writeLocal(code, subject, key, value);
  else if (subject.kind === "component") {
    const store = subject.of as Store;
    checkNotDestroyed(code);
    const field = memberOf(code, store, nameOf(code, key)).field ?? code.leave(CAUSES.error);
    writeField(code, store, subject.parts[0], field, value);
  } else if (subject.kind === "entity" || subject.kind === "known") {
    code.leave(memberCause(`an assignment to '${nameOf(code, key)}'`));
  } else code.leave(CAUSES.error);
}

export function assign(code: Translation, subject: Operand, key: Operand, value: Operand): void {
  forEachKind(code, subject, (one) => {
    const writeAt = (name: Single): Operand[] => {
      write(code, one, name, value);
      return [];
    };
    forEachKind(code, key, (given) => settledKey(code, one, given, writeAt));
  });
}

export function length(code: Translation, subject: Operand): Operand {
  return split(code, subject, (single) => {
    if (isTable(single)) return lengthOfTable(code, single);
    if (single.kind === "local") return lengthOfLocal(code, single);
    return code.leave(single.kind === "string" ? CAUSES.text : CAUSES.wrongType);
  });
}
