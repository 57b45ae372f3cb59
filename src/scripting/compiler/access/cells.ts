// A cell is where Lua keeps one value outside the function: an upvalue, or an entry of a table. A cell that the code
// names is read once for each call of the kernel, and kept in variables until that ends. One that the code also finds
// by a key that varies is `volatile`: it is read and written in place, and the journal takes the writes back.
import { LUA_TBOOLEAN, LUA_TLNGSTR, LUA_TNUMFLT, LUA_TNUMINT } from "#fengari";
import { Vec3 } from "../../../core/values/vec3.js";
import type { Value } from "../../../lua/values.js";
import { entityValue } from "../../entity.js";
import { vec3Value } from "../../vec3.js";
import { CAUSES } from "../causes.js";
import { not, or, pick } from "../emit/expressions.js";
import { forEachKind } from "../emit/join.js";
import { type Kind, type Operand, type Single, singlesOf, when } from "../emit/operand.js";
import { inOrder, Variable } from "../emit/variable.js";
import type { Translation } from "../translation.js";
import { noteCell } from "./journal.js";
import { decode, type Profile } from "./profile.js";
import { checkShort } from "./strings.js";

type Home = "variable" | "table";

const SCALARS: readonly Kind[] = ["boolean", "number", "string"];

function keyOf(code: Translation, cell: Value): string {
  return `c${code.facts.idOf(cell)}`;
}

function decodeOnce(code: Translation, cell: Value): Operand {
  return code.hoist(cell, () => decode(code, code.constant(cell), code.facts.profileOf(cell)));
}

export function readCell(code: Translation, cell: Value, home: Home): Operand {
  if (code.facts.volatile.has(cell)) return decode(code, code.constant(cell), code.facts.profileOf(cell));
  if (home === "table") code.namedEntries.add(cell);
  return code.draft.written.has(cell) ? code.get(keyOf(code, cell)) : decodeOnce(code, cell);
}

export function writeCell(code: Translation, cell: Value, home: Home, value: Operand): void {
  const { draft, facts } = code;
  if (facts.volatile.has(cell)) {
    writeInPlace(code, code.constant(cell), value);
    return;
  }
  if (home === "table") code.namedEntries.add(cell);
  const profile = facts.profileOf(cell);
  // Lookups in progress go by what is in the tables, and `__index` is among that.
  if (home === "table" && profile.shape.some(({ kind }) => kind === "known" || kind === "table" || kind === "opaque")) {
    decodeOnce(code, cell);
    code.leave(CAUSES.kept);
  }
  forEachKind(code, value, (single) => {
    checkStorable(code, cell, home, single);
    if (profile.admit(single) || !draft.written.has(cell)) code.settled = false;
    draft.written.add(cell);
    code.state.set(keyOf(code, cell), single);
  });
}

function checkStorable(code: Translation, cell: Value, home: Home, single: Single): void {
  if (single.kind === "nil") code.leaveIf(String(home === "table"), CAUSES.newKey);
  else if (single.kind === "vector") {
    // A vec3 has an identity, which is kept only if it is new and ends up in one place.
    code.draft.vectorCell ??= cell;
    code.leaveIf(or(String(code.draft.vectorCell !== cell), not(single.parts[3])), CAUSES.keptVector);
  } else if (single.kind === "string" && code.constantText(single) === undefined) checkShort(code, single);
  else if (single.kind !== "entity" && !SCALARS.includes(single.kind)) code.leave(CAUSES.kept);
}

/** The statement that puts a value in a cell. Other kinds can only be what the cell holds already. */
function storing(code: Translation, cell: string, { kind, parts }: Single): string {
  const set = (type: number | string, value: string): string => `${cell}.type = ${type}; ${cell}.value = ${value};`;
  const bridge = code.constant(code.bridge);
  if (kind === "nil") return `${cell}.setnilvalue();`;
  if (kind === "boolean") return set(LUA_TBOOLEAN, parts[0]);
  if (kind === "number") return set(pick(parts[1], `${LUA_TNUMINT}`, `${LUA_TNUMFLT}`), parts[0]);
  if (kind === "string") return set(LUA_TLNGSTR, `${bridge}.vm.text(${parts[0]}).value`);
  if (kind === "entity") return `${cell}.setfrom(${code.call(entityValue, bridge, parts[0])});`;
  if (kind !== "vector") return "";
  const vector = `new ${code.constant(Vec3)}(${parts.slice(0, 3).join(", ")})`;
  return `if (${parts[3]}) ${cell}.setfrom(${code.call(vec3Value, bridge, vector)});`;
}

/** Gives each cell that the code writes its variables, from the prologue to the epilogue. */
export function holdWrittenCells(code: Translation): void {
  for (const cell of code.draft.written) {
    const variable = new Variable(code.facts.profileOf(cell).shape, code.newName);
    const { operand } = variable;
    code.prologue.push(inOrder(variable.movesFrom(decodeOnce(code, cell))));
    code.state.set(keyOf(code, cell), operand);
    code.heldCells.set(keyOf(code, cell), variable);
    for (const single of singlesOf(operand)) {
      const holdsIt = when(operand, (other) => String(other === single));
      code.epilogue.push(`if (${holdsIt}) { ${storing(code, code.constant(cell), single)} }`);
    }
  }
}

/** Leaves if the cell found at run time is one of those that the kernel keeps in variables. */
function checkNotHeld(code: Translation, cell: string, held: () => Value[]): void {
  const exit = code.exit(CAUSES.unsteady, (met) => code.facts.volatile.add(met), cell);
  code.emit(() => `if (${or(...held().map((other) => `${cell} === ${code.constant(other)}`))}) ${exit}`);
}

export function readFoundCell(code: Translation, cell: string, profile: Profile): Operand {
  checkNotHeld(code, cell, () => [...code.namedEntries].filter((entry) => code.draft.written.has(entry)));
  return decode(code, cell, profile);
}

export function writeFoundCell(code: Translation, cell: string, value: Operand): void {
  const mayBeOverwritten = (entry: Value): boolean =>
    code.facts.profileOf(entry).shape.some(({ kind }) => kind === "opaque" || SCALARS.includes(kind));
  checkNotHeld(code, cell, () => [...code.namedEntries].filter(mayBeOverwritten));
  writeInPlace(code, cell, value);
}

function writeInPlace(code: Translation, cell: string, value: Operand): void {
  const types = [LUA_TNUMFLT, LUA_TNUMINT, LUA_TBOOLEAN, LUA_TLNGSTR];
  code.leaveIf(types.map((type) => `${cell}.type !== ${type}`).join(" && "), CAUSES.kept);
  forEachKind(code, value, (single) => {
    if (single.kind === "vector") code.leave(CAUSES.keptVector);
    if (!SCALARS.includes(single.kind)) code.leave(single.kind === "nil" ? CAUSES.newKey : CAUSES.kept);
    noteCell(code, cell);
    code.emit(storing(code, cell, single));
  });
}
