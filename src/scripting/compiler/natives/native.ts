import type { Frame } from "../bytecode/frame.js";
import type { Operand } from "../emit/operand.js";
import type { Translation } from "../translation.js";

/** Translates a call of one of the engine's functions, and returns its results. */
export type Native = (code: Translation, args: readonly Operand[], caller: Frame) => readonly Operand[];

export type Natives = Readonly<Record<string, Native>>;
