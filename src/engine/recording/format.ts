// A recording is one JSON object a line, so that it can be written as the run goes. docs/viewer.md describes it.
import { type Edition, NEWEST_EDITION } from "../../core/edition.js";
import { EcsError } from "../../core/errors.js";
import { TICK_RATE } from "../../core/timers.js";
import { isPlainObject } from "../../core/values/data.js";
import {
  type Check,
  isFlag,
  isText,
  isTriple,
  listOf,
  misfit,
  numberIn,
  optional,
  orNull,
  parsedJson,
  type Shape,
  wholeIn,
} from "../../core/values/json-checks.js";
import { VERSION as SAVE_VERSION } from "../../snapshot/format.js";
import type { Action } from "./actions.js";
import { RELEASE } from "./release.js";

const FORMAT = "ecs-run recording";
const VERSION = 1;

/** The flags that shape a run. One that is left out has its default. */
export interface Settings {
  readonly edition?: Edition;
  readonly seed?: number;
  readonly tickRate?: number;
  readonly strict?: boolean;
  readonly bail?: boolean;
  readonly maxInstructions?: number;
  readonly maxEntities?: number;
  readonly args: readonly string[];
  readonly params?: Readonly<Record<string, string>>;
  readonly set?: Readonly<Record<string, string>>;
  /** The text of the save that was loaded first. */
  readonly load?: string;
  /** The version of the saves that the run wrote, and of the one whose hash ends it. Left out, it is 1. */
  readonly saveVersion?: number;
  /** What ran the JavaScript, such as "Node 20.20.2". */
  readonly runtime?: string;
  /** The version of ecs-run that made the recording. */
  readonly release?: string;
}

export type EndCause = "finished" | "interrupted" | "reloaded";

/** What the run took from outside, besides the player's actions, and how far it got. */
export type Note =
  | { type: "file"; name: string; sha256: string }
  | { type: "slot"; call: number; slot: string; save: string | null }
  | { type: "unsaved"; call: number; message: string }
  | { type: "reached" }
  | { type: "end"; cause: EndCause; sha256: string | null };

/** `tick` is how many ticks the run had begun. An action comes after that tick and before the next. */
export type Entry = (Action | Note) & { tick: number };

export interface Recording {
  readonly settings: Settings;
  readonly entries: readonly Entry[];
}

const isHash: Check = (value) => typeof value === "string" && /^[\da-f]{64}$/.test(value);

const isTextByName: Check = (value) => isPlainObject(value) && Object.values(value).every(isText);

const SETTINGS: Shape = {
  edition: optional(wholeIn(1, NEWEST_EDITION)),
  seed: optional(Number.isSafeInteger),
  tickRate: optional(numberIn(TICK_RATE.least, TICK_RATE.most)),
  strict: optional(isFlag),
  bail: optional(isFlag),
  maxInstructions: optional(wholeIn(1)),
  maxEntities: optional(wholeIn(0)),
  args: listOf(isText),
  params: optional(isTextByName),
  set: optional(isTextByName),
  load: optional(isText),
  saveVersion: optional(wholeIn(1, SAVE_VERSION)),
  runtime: optional(isText),
  release: optional(isText),
};

const ACTIONS: Readonly<Record<Action["type"], Shape>> = {
  press: { key: isText },
  release: { key: isText },
  click: {
    id: orNull((value) => isText(value) || wholeIn(1)(value)),
    point: isTriple,
  },
  point: { x: numberIn(0, 1), y: numberIn(0, 1), entity: wholeIn(0), point: isTriple },
  wheel: { amount: Number.isFinite },
  axis: { axis: isText, value: numberIn(-1, 1) },
  button: { entity: wholeIn(1) },
  edit: { entity: wholeIn(1), component: isText, field: isText, value: (value) => value !== undefined },
};

const ENTRIES: Readonly<Record<Entry["type"], Shape>> = {
  ...ACTIONS,
  file: { name: isText, sha256: isHash },
  slot: { call: wholeIn(1), slot: isText, save: orNull(isText) },
  unsaved: { call: wholeIn(1), message: isText },
  reached: {},
  end: { cause: (value) => ["finished", "interrupted", "reloaded"].includes(value as string), sha256: orNull(isHash) },
};

export function headerLine(settings: Settings): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, saveVersion: SAVE_VERSION, release: RELEASE, ...settings })}\n`;
}

export function entryLine(tick: number, entry: Action | Note): string {
  return `${JSON.stringify({ tick, ...entry })}\n`;
}

export function isAction(entry: Entry): entry is Action & { tick: number } {
  return Object.hasOwn(ACTIONS, entry.type);
}

/** Throws an EcsError that says what is wrong. Half a last line, as a crash may leave, is passed over. */
export function parseRecording(content: string): Recording {
  const [first, ...lines] = content.split(/\r\n?|\n/);
  const settings = parseHeader(first, content);
  const entries: Entry[] = [];
  for (const [index, line] of lines.entries()) {
    if (line.trim() === "") continue;
    const [json, previous, place] = [parsedJson(line), entries.at(-1), index + 2];
    if (previous?.type === "end") throw damaged(place, "comes after the end");
    if (json === undefined && index === lines.length - 1 && line.startsWith("{")) break;
    if (!isPlainObject(json)) throw damaged(place, "is not a JSON object");
    if (!isText(json.type) || !Object.hasOwn(ENTRIES, json.type as string)) throw damaged(place, "has no known type");
    checkShape(json, { tick: wholeIn(previous?.tick ?? 0), ...ENTRIES[json.type as Entry["type"]] }, place);
    entries.push(json as unknown as Entry);
  }
  return { settings, entries };
}

function parseHeader(line: string, content: string): Settings {
  if (content.trim() === "") throw new EcsError("it is empty");
  const header = parsedJson(line);
  if (!isPlainObject(header) || header.format !== FORMAT) {
    const start = content.slice(0, 100);
    if (start.includes(FORMAT)) throw damaged(1, "is not a whole JSON object");
    throw new EcsError(start.includes("ecs-run save") ? "it is a save; use --load" : "it is not an ecs-run recording");
  }
  checkShape(header, { version: wholeIn(1) }, 1);
  if ((header.version as number) > VERSION) {
    throw new EcsError(
      `it has version ${header.version}, newer than the ${VERSION} that this ecs-run reads; update ecs-run`,
    );
  }
  checkShape(header, SETTINGS, 1);
  return Object.fromEntries(Object.keys(SETTINGS).map((name) => [name, header[name]])) as unknown as Settings;
}

function checkShape(json: Record<string, unknown>, shape: Shape, line: number): void {
  const wrong = misfit(json, shape);
  if (wrong !== undefined) throw damaged(line, `has ${json[wrong] === undefined ? "no" : "a wrong"} '${wrong}'`);
}

function damaged(line: number, cause: string): EcsError {
  return new EcsError(`it is damaged: line ${line} ${cause}`);
}
