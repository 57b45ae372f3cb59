// Strings as the engine holds them: as text, where Lua has bytes. Converting one means reading all of it, so an
// instruction remembers the few that it has met, in both forms.

import { interned } from "../../core/values/interned.js";
import type { Instruction } from "../../lua/bytecode/instruction.js";
import { type Atom, pick } from "../../lua/compiler/emit/expressions.js";
import type { Kind, Operand } from "../../lua/compiler/emit/operand.js";
import { MANY_STRINGS } from "../../lua/compiler/feedback.js";
import { asString } from "../../lua/compiler/operations/text.js";
import type { Translation } from "../../lua/compiler/translation.js";
import { STRING } from "../../lua/compiler/types.js";
import { binaryToText } from "../../lua/text/bytes.js";
import { LONG_STRING } from "../../lua/text/long-strings.js";
import { text } from "../../lua/values.js";

/** Text of up to this length is a short string, whose comparison costs no fuel. */
const SHORT_TEXT = Math.floor(LONG_STRING / 3) - 1;

function textConstant(code: Translation, bytes: string): Atom {
  return code.constant(interned(binaryToText(bytes)));
}

function likelyStrings({ strings, outcome }: Instruction): readonly string[] | undefined {
  return (outcome & MANY_STRINGS) === 0 ? strings : undefined;
}

/** `of` are the Lua strings that it is likely to be. */
export const TEXT: Kind = {
  make: (_: unknown, held: string) => text(held),

  box: (code, { of = [], parts: [held] }) =>
    (of as readonly string[]).reduceRight(
      (other, bytes) => pick(`${held} === ${textConstant(code, bytes)}`, code.constant(bytes), other),
      code.call(text, held),
    ),

  equals(code, { parts: [held] }, { kind, known, parts }) {
    if (typeof known === "string" && known.length < LONG_STRING) return `${held} === ${textConstant(code, known)}`;
    if (kind !== TEXT) return undefined;
    code.guard(`${held}.length <= ${SHORT_TEXT}`);
    return `${held} === ${parts[0]}`;
  },
};

/** What the instruction in hand has read from the engine. */
export function textAt({ instruction }: Translation, held: Atom): Operand {
  return { kind: TEXT, types: STRING, parts: [held], of: likelyStrings(instruction) };
}

/** The text of an operand that must be a string. */
export function asText(code: Translation, operand: Operand): Atom {
  if (operand.kind === TEXT) return operand.parts[0];
  if (typeof operand.known === "string") return textConstant(code, operand.known);
  const given = asString(code, operand);
  return code.temp(
    (likelyStrings(code.instruction) ?? []).reduceRight(
      (other, bytes) => pick(`${given} === ${code.constant(bytes)}`, textConstant(code, bytes), other),
      code.call(binaryToText, given),
    ),
  );
}
