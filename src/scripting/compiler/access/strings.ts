// The interpreter charges for work on a string by its length, so compiled code keeps to short ones.
import { CAUSES } from "../causes.js";
import type { Single } from "../emit/operand.js";
import type { Translation } from "../translation.js";

export const LONGEST_STRING = 200;
/** The most that comparing or looking up a short string costs. */
const SHORT_STRING_COST = 10;

export function checkShort(code: Translation, { parts }: Single): void {
  code.charge(SHORT_STRING_COST);
  code.leaveIf(`${parts[0]}.length > ${LONGEST_STRING}`, CAUSES.longText);
}
