import { isPlainObject } from "../../core/values/data.js";
import {
  isFlag,
  isText,
  isTriple,
  listOf,
  misfit,
  optional,
  parsedJson,
  type Shape,
  wholeIn,
} from "../../core/values/json-checks.js";
import { MOST_ROWS, type Request, SPEEDS } from "../protocol.js";

const whole = wholeIn(0, 2 ** 31 - 1);

const SHAPES: Readonly<Record<Request["type"], Shape>> = {
  ready: {},
  step: {},
  dismiss: {},
  focus: {
    selected: whole,
    search: (value) => typeof value === "string" && value.length <= 200,
    firstRow: whole,
    rowCount: wholeIn(0, MOST_ROWS),
    expanded: listOf(whole),
    colliders: isFlag,
    profile: isFlag,
  },
  key: { key: isText, down: isFlag },
  click: {
    entity: whole,
    point: isTriple,
  },
  pause: { paused: isFlag },
  speed: { speed: (value) => SPEEDS.includes(value as number) },
  assetFault: { path: (value) => typeof value === "string" && value.length <= 2000 },
  edit: { entity: whole, component: isText, field: isText, text: isText, axis: optional(wholeIn(0, 2)) },
};

/** `undefined` for anything that the page would not send. */
export function parseRequest(message: string): Request | undefined {
  const json = parsedJson(message);
  if (!isPlainObject(json) || typeof json.type !== "string" || !Object.hasOwn(SHAPES, json.type)) return undefined;
  const fits = misfit(json, SHAPES[json.type as Request["type"]]) === undefined;
  return fits ? (json as unknown as Request) : undefined;
}
