// Calls and returns. A small Lua function that has always been the one called is inlined, and a native that the
// compiler knows is written out. Any other call follows calls/results.ts.

import { ALL, Op } from "../../bytecode/instruction.js";
import { Proto } from "../../bytecode/proto.js";
import { call as callAnything, callNative, NATIVE_COST } from "../../calls/call.js";
import { joined, listOf, resultList } from "../../calls/results.js";
import { Closure, Native } from "../../functions.js";
import { DeadEnd } from "../emit/emitter.js";
import { type Atom, FALSE, not } from "../emit/expressions.js";
import { Join } from "../emit/join.js";
import { integer, isBareNumber, isNil, list, NIL, type Operand, VALUE, value } from "../emit/operand.js";
import { COUNTS, CROWDED, familyOf, MOST_COUNTED_RESULTS, onlyMet, UNEVEN } from "../feedback.js";
import { InlinedCall, type Receiver, type Values } from "../inlined-call.js";
import type { Translation } from "../translation.js";
import { FUNCTION, OTHER, SMALL } from "../types.js";
import { attemptAll } from "./attempt.js";
import { dispatch } from "./dispatch.js";
import { asSmall } from "./numbers.js";

const DEEPEST_INLINED = 6;
/**
 * The longest function that is inlined, the longest unit that it is inlined into, and how deep a recursion is. A long
 * unit takes a JavaScript engine much time to optimise, which pays only where inlining spares objects from being made.
 */
const USUAL = { longest: 22, fullUnit: 90, copies: 1 };
const SPARING = { longest: 60, fullUnit: 300, copies: 1 };
/** In a host's loop any call out also costs a budget, handles and what was hoisted, so nearly all is inlined. */
const IN_HOST_LOOP = { longest: 300, fullUnit: 900, copies: 3 };

/** The b values of the instruction in hand. */
export function valuesAt(call: InlinedCall, first: number): Values {
  const { b, open } = call.instruction;
  const fixed = Array.from({ length: b }, (_, i) => call.get(first + i));
  return open ? spread(fixed) : { fixed };
}

/** The last operand is a list, which stands for its items. */
function spread(operands: readonly Operand[]): Values {
  const { items, parts } = operands[operands.length - 1];
  const fixed = operands.slice(0, -1);
  return items ? { fixed: [...fixed, ...items] } : { fixed, rest: parts[0] };
}

export function arrayOf(code: Translation, { fixed, rest }: Values): string {
  const array = code.call(listOf, ...fixed.map((operand) => code.box(operand)));
  return rest === undefined ? array : fixed.length === 0 ? rest : code.call(joined, array, rest);
}

/** Exactly `wanted` operands, or for ALL one list. */
function fitted(code: Translation, values: Values, wanted: number): Operand[] {
  const { fixed, rest } = values;
  if (wanted === ALL) return [rest === undefined ? list(fixed) : value(code.temp(arrayOf(code, values)), OTHER)];
  const further = (i: number): Operand =>
    rest === undefined ? NIL : value(code.temp(`${rest}.length > ${i} ? ${rest}[${i}] : null`));
  return Array.from({ length: wanted }, (_, i) => fixed[i] ?? further(i - fixed.length));
}

export function returnFrom({ receiver }: InlinedCall, values: Values): void {
  receiver?.take(values);
}

export function callAt(call: InlinedCall): void {
  const { code, receiver } = call;
  const { op, a, c } = call.instruction;
  const wanted = op === Op.TailCall ? (receiver as Receiver).wanted : c;
  const results = attemptAll(
    code,
    () => callKnown(code, call.get(a), valuesAt(call, a + 1), wanted),
    () => callOut(code, call.get(a), valuesAt(call, a + 1), wanted),
  );
  if (op === Op.TailCall) {
    returnFrom(call, wanted === ALL ? spread(results) : { fixed: results });
    throw new DeadEnd();
  }
  for (const [i, result] of results.entries()) call.set(a + i, result);
}

/** The family of a function, where that needs no guard. */
export function knownFamily({ known, kind, of }: Operand): object | undefined {
  return known === undefined ? kind.family?.(of as never) : familyOf(known);
}

/** The condition under which a function is of this family, and the function given that. */
function asFamily(code: Translation, fn: Operand, family: object): [condition: string, fn: Operand] {
  if (fn.known !== undefined || fn.kind.family) return [String(knownFamily(fn) === family), fn];
  const v = code.box(fn);
  const only = family instanceof Proto ? family.onlyClosure : family instanceof Native ? family : undefined;
  if (only) return [`${v} === ${code.constant(only)}`, code.known(only)];
  return [`${v}?.${family instanceof Proto ? "proto" : "family"} === ${code.constant(family)}`, value(v, FUNCTION)];
}

/** Guards that a function is of this family. The one closure that a function has ever had becomes a constant. */
export function checkFamily(code: Translation, fn: Operand, family: object): Operand {
  const [condition, checked] = asFamily(code, fn, family);
  code.guard(condition);
  return checked;
}

function callKnown(code: Translation, fn: Operand, args: Values, wanted: number): readonly Operand[] | undefined {
  const { met = [], outcome } = code.instruction;
  const isOpen = fn.known === undefined && !fn.kind.family;
  if (isOpen && code.surroundings && met.length > 1 && (outcome & CROWDED) === 0) {
    const cases = met.flatMap((family) => {
      if (!(family instanceof Proto || family instanceof Native)) return [];
      const [condition, one] = asFamily(code, fn, family);
      const proto = family instanceof Proto ? family : undefined;
      return [
        [
          condition,
          () => callFamily(code, one, family, args, wanted) ?? callOut(code, one, args, wanted, proto),
        ] as const,
      ];
    });
    if (cases.length === met.length) return dispatch(code, cases);
  }
  return callFamily(code, fn, isOpen ? (onlyMet(code.instruction) as object) : knownFamily(fn), args, wanted);
}

function callFamily(
  code: Translation,
  fn: Operand,
  family: object | undefined,
  args: Values,
  wanted: number,
): readonly Operand[] | undefined {
  if (family instanceof Proto) return callClosure(code, fn, family, args, wanted);
  if (family === code.vm.select && args.rest !== undefined) return selectFrom(code, fn, args, wanted);
  const intrinsic = family && args.rest === undefined && code.compiler.intrinsicFor(family);
  if (!intrinsic) return undefined;
  checkFamily(code, fn, family);
  const results = intrinsic(code, args.fixed);
  if (results) code.state.cost += NATIVE_COST;
  return results && fitted(code, { fixed: results }, wanted);
}

/** `select` of a list whose length is not known. Follows lib/base.ts. */
function selectFrom(code: Translation, fn: Operand, { fixed, rest }: Values, wanted: number): Operand[] | undefined {
  const counts = fixed[0]?.known === "#";
  if (fixed.length !== 1 || !(counts || (wanted === 1 && code.instruction.left === SMALL))) return undefined;
  checkFamily(code, fn, code.vm.select);
  const position = counts ? undefined : asSmall(code, fixed[0]);
  if (position) code.guard(`${position} >= 1 && ${position} <= ${rest}.length && ${rest}.length < 8`);
  code.state.cost += NATIVE_COST;
  const result = position ? value(code.temp(`${rest}[${position} - 1]`)) : integer(code.temp(`${rest}.length`));
  return fitted(code, { fixed: [result] }, wanted);
}

export function callClosure(
  code: Translation,
  fn: Operand,
  proto: Proto,
  args: Values,
  wanted: number,
): readonly Operand[] {
  const closure = checkFamily(code, fn, proto);
  const { chain } = code.current;
  const spares = code.state.registers.some((held) => held && held.kind !== VALUE && !isBareNumber(held));
  const { longest, fullUnit, copies } = code.surroundings ? IN_HOST_LOOP : spares ? SPARING : USUAL;
  const small = proto.hasRun && proto.body.code.length <= longest && code.size < fullUnit;
  const fits =
    small && chain.length <= DEEPEST_INLINED && chain.filter((outer) => outer.proto === proto).length < copies;
  if (fits && code.compiler.mayCompile(proto) && (args.rest === undefined || !proto.isVararg))
    return inline(code, closure, proto, args, wanted);
  return callOut(code, closure, args, wanted, proto);
}

/** The registers from that of the function on hold nothing that outlasts a call. */
function forgetArguments({ current, instruction: { op, a, b } }: Translation): void {
  for (let i = 0; i <= b && (op === Op.Call || op === Op.TailCall); i++) current.set(a + i, undefined);
}

/** Gives a call its arguments. */
export function bindArguments(call: InlinedCall, args: Values): void {
  const { code, proto } = call;
  const parameters = fitted(code, args, proto.parameters);
  code.state.registers.length = call.base;
  for (const [register, parameter] of parameters.entries()) call.set(register, parameter);
  if (proto.isVararg)
    call.set(
      proto.body.varargs,
      args.rest === undefined ? list(args.fixed.slice(proto.parameters)) : value(args.rest, OTHER),
    );
}

function inline(code: Translation, closure: Operand, proto: Proto, args: Values, wanted: number): readonly Operand[] {
  const { current: caller, instruction } = code;
  const tail = instruction.op === Op.TailCall ? caller.receiver : undefined;
  const done = new Join(code);
  const boxesList = wanted === ALL && (instruction.outcome & UNEVEN) !== 0;
  let count: number | undefined;
  const take = (values: Values): void => {
    const results = boxesList
      ? [code.boxed(fitted(code, values, ALL)[0])]
      : wanted === ALL
        ? values.fixed
        : fitted(code, values, wanted);
    count ??= results.length;
    if (wanted === ALL && !boxesList && (results.length !== count || values.rest !== undefined)) {
      instruction.outcome |= UNEVEN;
      code.settled = false;
    }
    done.arriveWith(results);
  };
  forgetArguments(code);
  const callee = new InlinedCall(code, proto, closure, tail ?? { wanted, take }, caller);
  bindArguments(callee, args);
  code.emit(`${done.label}: {`);
  callee.run();
  const results = done.closeWithResults();
  return wanted === ALL && !boxesList ? [list(results)] : results;
}

function callExpression(code: Translation, fn: Operand, args: Values, proto?: Proto): string {
  const { met = [], outcome, unpredictable } = code.instruction;
  const v = code.box(fn);
  const direct = (entry: string): string =>
    `${entry}.entry(${[v, ...args.fixed.map((arg) => code.box(arg))].join(", ")})`;
  if (proto && args.rest === undefined) return direct(code.constant(proto));
  if (!proto) code.guard(not(isNil(fn)));
  const native = fn.known ?? (met.length === 1 && !unpredictable ? met[0] : undefined);
  if (native instanceof Native) {
    checkFamily(code, fn, native.family);
    return code.call(callNative, "vm", code.constant(native), arrayOf(code, args));
  }
  const anything = code.call(callAnything, "vm", v, arrayOf(code, args));
  const mayBeLua = (outcome & CROWDED) !== 0 || met.some((family) => family instanceof Proto);
  return mayBeLua && args.rest === undefined
    ? `${v} instanceof ${code.constant(Closure)} ? ${direct(`${v}.proto`)} : ${anything}`
    : anything;
}

function callOut(code: Translation, fn: Operand, args: Values, wanted: number, proto?: Proto): readonly Operand[] {
  const { current, instruction } = code;
  const expression = callExpression(code, fn, args, proto);
  forgetArguments(code);
  const passOn = instruction.op === Op.TailCall ? current.receiver?.passOn : undefined;
  const counts = instruction.outcome & COUNTS;
  const usual = Math.log2(counts);
  const count =
    wanted === ALL && !passOn && Number.isInteger(usual) && usual < MOST_COUNTED_RESULTS ? usual : undefined;
  const first = code.callOut(expression, () => (count === undefined ? FALSE : `vm.count !== ${count}`));
  if (passOn) {
    passOn(first);
    throw new DeadEnd();
  }
  if (wanted === ALL && count === undefined) return [value(code.temp(code.call(resultList, "vm", first)), OTHER)];
  return wanted === ALL ? [list(resultsOf(code, first, count ?? 0))] : resultsOf(code, first, wanted);
}

/** So many results of the call out that has just returned `first`. */
export function resultsOf(code: Translation, first: Atom, count: number): Operand[] {
  return Array.from({ length: count }, (_, i) =>
    value(i === 0 ? first : code.temp(`vm.count > ${i} ? results[${i}] : null`)),
  );
}
