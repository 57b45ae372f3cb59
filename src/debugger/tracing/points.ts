// The instructions at which a function can be stopped. They follow from its code alone, so every run of one file
// passes the same points in the same order, whatever is compiled.
import { type Instruction, Op } from "../../lua/bytecode/instruction.js";
import type { Proto } from "../../lua/bytecode/proto.js";

export interface Place {
  readonly instruction: Instruction;
  readonly index: number;
  /** The start of a line or of a loop's round, or the function's end. */
  readonly kind: "line" | "exit";
  readonly line: number;
}

/** The line of each instruction. Lua puts the making of a function at its `end`, where a reader expects its head. */
function linesOf(proto: Proto): number[] {
  let made: Proto | undefined;
  return proto.body.code.map((instruction) => {
    if (instruction.op === Op.Closure) made = proto.inner[instruction.b];
    const line = proto.lineOf(instruction);
    return line === made?.parsed.lastlinedefined ? made.line : line;
  });
}

export function lineAt(proto: Proto, instruction: Instruction): number {
  return linesOf(proto)[proto.body.code.indexOf(instruction)];
}

const isLoopTest = (instruction: Instruction | undefined): boolean =>
  instruction?.op === Op.ForStep || instruction?.op === Op.Iterate;

export function placesOf(proto: Proto): Place[] {
  const { code } = proto.body;
  const lines = linesOf(proto);
  const targets = new Set(code.map(({ target }) => target));
  const begun = new Set<number>();
  const places: Place[] = [];
  for (const [index, instruction] of code.entries()) {
    const { op } = instruction;
    const line = lines[index];
    const unreachable = code[index - 1]?.op === Op.Return && !targets.has(index);
    if (op === Op.Enter || unreachable) continue;
    const sameLine = line === lines[index - 1];
    // Each round of a `for` shows once: at its test, or in its body if that shares the line.
    const endsRound = op === Op.Jump && isLoopTest(code[instruction.target + 1]) && instruction.target < index;
    const isRound = endsRound
      ? line !== lines[instruction.target + 2]
      : (op === Op.Loop && !isLoopTest(code[index + 1])) || (isLoopTest(code[index - 1]) && sameLine);
    if (isRound || !begun.has(line)) places.push({ instruction, index, kind: "line", line });
    if (op === Op.Return || op === Op.TailCall) places.push({ instruction, index, kind: "exit", line });
    begun.add(line);
  }
  return places;
}

/** The lines on which this function, or one inside it, can be stopped. */
export function stoppingLines(proto: Proto): number[] {
  const own = placesOf(proto).flatMap(({ kind, line }) => (kind === "line" ? [line] : []));
  return own.concat(proto.inner.flatMap(stoppingLines));
}
