import type { Dialect } from "../../lua/compiler/dialect.js";
import type { Operand } from "../../lua/compiler/emit/operand.js";
import type { Translation } from "../../lua/compiler/translation.js";
import type { Value } from "../../lua/values.js";
import type { Bridge } from "../bridge.js";
import type { Kind } from "../objects/kind.js";

export function bridgeOf({ compiler }: Translation): Bridge {
  return (compiler.dialect as Dialect & { readonly bridge: Bridge }).bridge;
}

/** A kind's method of this name, as a constant. */
export function methodOf<Self>(code: Translation, kind: Kind<Self>, name: Value | undefined): Operand | undefined {
  const method = typeof name === "string" ? bridgeOf(code).membersOf(kind).byName.get(name)?.method : undefined;
  return method && code.known(method);
}
