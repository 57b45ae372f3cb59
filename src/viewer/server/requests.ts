import { isPlainObject } from "../../core/values/data.js";
import {
  isFlag,
  isText,
  isTriple,
  listOf,
  misfit,
  numberIn,
  optional,
  parsedJson,
  type Shape,
  wholeIn,
} from "../../core/values/json-checks.js";
import { AXES } from "../../play/keys.js";
import { MOST_ROWS, type Request, SPEEDS } from "../protocol.js";

const whole = wholeIn(0, 2 ** 31 - 1);
const isShort = (value: unknown): boolean => typeof value === "string" && value.length <= 2000;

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
  point: { x: numberIn(0, 1), y: numberIn(0, 1), entity: whole, point: isTriple },
  wheel: { amount: Number.isFinite },
  axis: { axis: (value) => AXES.includes(value as string), value: numberIn(-1, 1) },
  button: { entity: whole },
  pause: { paused: isFlag },
  speed: { speed: (value) => SPEEDS.includes(value as number) },
  visit: { tick: whole },
  catchUp: { on: isFlag },
  assetFault: { path: isShort, clip: optional(isShort) },
  edit: { entity: whole, component: isText, field: isText, text: isText, axis: optional(wholeIn(0, 2)) },
};

/** `undefined` for anything that the page would not send. */
export function parseRequest(message: string): Request | undefined {
  const json = parsedJson(message);
  if (!isPlainObject(json) || typeof json.type !== "string" || !Object.hasOwn(SHAPES, json.type)) return undefined;
  const fits = misfit(json, SHAPES[json.type as Request["type"]]) === undefined;
  return fits ? (json as unknown as Request) : undefined;
}
