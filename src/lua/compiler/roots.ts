// The two sorts of unit that the compiler makes by itself. In both, `depth` is the unit's place in `vm.calls`.

import { ALL } from "../bytecode/instruction.js";
import type { Proto } from "../bytecode/proto.js";
import { returnAll } from "../calls/results.js";
import { type Atom, identifier } from "./emit/expressions.js";
import { type Operand, value } from "./emit/operand.js";
import type { FunctionSource } from "./emit/variables.js";
import { InlinedCall, type Receiver } from "./inlined-call.js";
import { arrayOf, bindArguments } from "./operations/calls.js";
import type { Translation } from "./translation.js";
import { FUNCTION } from "./types.js";

/** A unit of this many instructions takes about as much of JavaScript's stack as one more call. */
const INSTRUCTIONS_PER_LEVEL = 8;

/** While a function has had only one closure, its upvalues are constants. Returns that, and the test for another. */
function closureOf(code: Translation, proto: Proto, variable: Atom): [closure: Operand, isOther: string] {
  const only = proto.onlyClosure;
  if (only === undefined) return [value(variable, FUNCTION), "false"];
  return [code.known(only), `${variable} !== ${code.constant(only)}`];
}

/** An Entry. */
export function functionSource(code: Translation, proto: Proto): FunctionSource {
  const receiver: Receiver = {
    wanted: ALL,
    take(values) {
      const boxes = values.rest === undefined ? values.fixed.map((operand) => code.box(operand)) : undefined;
      const all = boxes ? undefined : arrayOf(code, values);
      code.payUp();
      if (all) code.emit(`return ${code.call(returnAll, "vm", all)};`);
      else
        code.emit(
          ...(boxes ?? []).slice(1).map((box, i) => `results[${i + 1}] = ${box};`),
          `vm.count = ${boxes?.length};`,
          `return ${boxes?.[0] ?? null};`,
        );
    },
    passOn: (first) => code.emit(`return ${first};`),
  };
  const parameters = Array.from({ length: proto.parameters }, (_, i) => identifier(`a${i}`));
  const rest = proto.isVararg ? ["...rest"] : [];
  const [closure, isOther] = closureOf(code, proto, identifier("fn"));
  const call = new InlinedCall(code, proto, closure, receiver);
  bindArguments(call, {
    fixed: parameters.map((name) => value(name)),
    rest: proto.isVararg ? identifier("rest") : undefined,
  });
  call.run();
  const interpreted = `return vm.interpret(${["fn", ...parameters, ...rest]});`;
  const body = [
    "const depth = vm.depth;",
    parameters.map((name) => `${name} ??= null;`),
    `if (${isOther}) { ${code.constant(code.unit)}.discard(); ${interpreted} }`,
    `if (depth + ${Math.floor(code.size / INSTRUCTIONS_PER_LEVEL)} >= vm.deepest) ${interpreted}`,
    code.body,
  ];
  return { parameters: ["fn", ...parameters, ...rest], body };
}

/** A unit's `enter`, for a frame that stands at `head`: all of a loop, or what comes after a call. */
export function frameSource(code: Translation, proto: Proto, head: number): FunctionSource {
  const [closure, isOther] = closureOf(code, proto, identifier("fn"));
  const call = new InlinedCall(code, proto, closure, undefined);
  const flow = code.compiler.flowOf(proto);
  call.initial = proto.body.blank.map((_, register) =>
    flow.isLive(register, head) ? value(code.temp(`registers[${register}]`)) : undefined,
  );
  code.state.registers = [...call.initial];
  call.run(head, flow.loopEnds.get(head));
  const body = [
    "const depth = vm.depth, { registers, closure: fn } = frame;",
    `if (${isOther}) return ${code.constant(code.unit)}.decline();`,
    code.body,
  ];
  return { parameters: ["frame"], body };
}
