import type { Operand } from "./emit/operand.js";
import type { Translation } from "./translation.js";

/** Translates a call of a native, and returns its results. Or it declines, before it has had any effect. */
export type Intrinsic = (code: Translation, args: readonly Operand[]) => readonly Operand[] | undefined;

export type Intrinsics = Readonly<Record<string, Intrinsic>>;

/** Translates one round of a native iterator. It calls `endIf` with the condition under which there is none. */
export type Stepper = (code: Translation, iterator: Operand, endIf: (condition: string) => void) => readonly Operand[];

export interface Dialect {
  intrinsic(family: object): Intrinsic | undefined;
  stepper(family: object): Stepper | undefined;
  /** Whether it can `open` the handles of this family. */
  knows(family: unknown): family is object;
  /** The operand, of a kind of its own, for a VALUE that is a handle of this family. It may add guards. */
  open(code: Translation, handle: Operand, family: object): Operand;
  /** The same for a constant, if that takes no code. */
  unbox(code: Translation, constant: Operand): Operand | undefined;
  /** Its `layoutVersion` changes whenever something that was given to `Translation.assume` may have. */
  readonly host: { readonly layoutVersion: number };
}
