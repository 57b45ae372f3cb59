// `near` and `nearest` with no call: the point needs no vector, and the entities in hand no handles. Follows searches.ts.

import type { Intrinsics } from "../../lua/compiler/dialect.js";
import { and, isFiniteNumber } from "../../lua/compiler/emit/expressions.js";
import { float, type Operand, value } from "../../lua/compiler/emit/operand.js";
import { metAs } from "../../lua/compiler/intrinsics/math.js";
import { asDouble } from "../../lua/compiler/operations/numbers.js";
import type { Translation } from "../../lua/compiler/translation.js";
import { NIL, TABLE } from "../../lua/compiler/types.js";
import { neighboursOf } from "../../spatial/index.js";
import { COST_OF_EACH, foundList, NEAR_COST } from "../searches.js";
import { bridgeOf } from "./bridge-of.js";
import { entityAt } from "./entities.js";
import { subjectOf } from "./queries.js";
import { axesOf } from "./vectors.js";

/** The variable with what is found. So far nothing has been paid or made, so a guard may still follow. */
function search(code: Translation, how: "near" | "nearest", [self, point, reach]: readonly Operand[]) {
  const subject = subjectOf(code, self);
  const axes = subject && axesOf(code, point, metAs(code, 1));
  if (subject === undefined || axes === undefined) return undefined;
  const radius = reach ? asDouble(code, reach) : "Infinity";
  code.guard(and(...axes.map(isFiniteNumber), `${radius} >= 0`));
  code.wake();
  const neighbours = code.constant(neighboursOf(bridgeOf(code).world));
  const found = code.temp(`${neighbours}.${how}(${subject.atom}.query.membership, ${axes}, ${radius})`);
  // A first search makes the stores keep logs.
  code.forgetAll();
  return found;
}

function payForSearch(code: Translation, cost: string): void {
  code.guard(`vm.fuel + vm.reserve >= ${code.state.owed()} + ${cost}`);
  code.emit(`vm.fuel -= ${cost};`);
}

export const SEARCH_METHODS: Intrinsics = {
  near(code, args) {
    const found = args.length === 3 ? search(code, "near", args) : undefined;
    if (found === undefined) return undefined;
    payForSearch(code, `${NEAR_COST} + ${COST_OF_EACH} * ${found}.count`);
    return [value(code.temp(code.call(foundList, code.constant(bridgeOf(code)), found)), TABLE)];
  },
  nearest(code, args) {
    const alwaysFinds = (code.instruction.result & NIL) === 0;
    const found = alwaysFinds && (args.length === 2 || args.length === 3) ? search(code, "nearest", args) : undefined;
    if (found === undefined) return undefined;
    code.guard(`${found}.count > 0`);
    payForSearch(code, `${NEAR_COST}`);
    return [entityAt(code, code.temp(`${found}.slots[0]`)), float(code.temp(`${found}.distances[0]`))];
  },
};
