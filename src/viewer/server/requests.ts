import { isPlainObject } from "../../core/values/data.js";
import { MOST_ROWS, type Request, SPEEDS } from "../protocol.js";

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === "string";
const flag: Check = (value) => typeof value === "boolean";
const upTo =
  (most: number): Check =>
  (value) =>
    Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;
const whole = upTo(2 ** 31 - 1);

const SHAPES: Readonly<Record<Request["type"], Record<string, Check>>> = {
  ready: {},
  step: {},
  dismiss: {},
  focus: {
    selected: whole,
    search: (value) => typeof value === "string" && value.length <= 200,
    firstRow: whole,
    rowCount: upTo(MOST_ROWS),
    expanded: (value) => Array.isArray(value) && value.every(whole),
    colliders: flag,
    profile: flag,
  },
  key: { key: text, down: flag },
  click: {
    entity: whole,
    point: (value) => Array.isArray(value) && value.length === 3 && value.every(Number.isFinite),
  },
  pause: { paused: flag },
  speed: { speed: (value) => SPEEDS.includes(value as number) },
  assetFault: { path: (value) => typeof value === "string" && value.length <= 2000 },
  edit: { entity: whole, component: text, field: text, text, axis: (value) => value === undefined || upTo(2)(value) },
};

/** `undefined` for anything that the page would not send. */
export function parseRequest(message: string): Request | undefined {
  let json: unknown;
  try {
    json = JSON.parse(message);
  } catch {
    return undefined;
  }
  if (!isPlainObject(json) || typeof json.type !== "string" || !Object.hasOwn(SHAPES, json.type)) return undefined;
  const fits = Object.entries(SHAPES[json.type as Request["type"]]).every(([name, check]) => check(json[name]));
  return fits ? (json as unknown as Request) : undefined;
}
