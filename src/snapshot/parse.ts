// Parses a save. One that is laid out as the engine writes it is taken a line at a time, and each entity's components only
// when they are asked for, so that the JSON of a large world is never in memory at once. Any other is parsed whole.
import { EcsError, messageOf } from "../core/errors.js";
import { describeValue, isPlainObject } from "../core/values/data.js";
import { parsedJson, wholeIn } from "../core/values/json-checks.js";
import { checkSize, damaged, FORMAT, VERSION } from "./format.js";
import { SharedLinks } from "./link.js";
import type { Room } from "./memory.js";

export interface ParsedSave {
  /** Its entities may lack their components. Those with links to blueprints that are alike share one. */
  readonly json: Record<string, unknown>;
  /** Ask once for each index of the entities. */
  componentsAt(index: number): unknown;
}

const ENTITIES = '\n"entities":[\n';
const COMPONENTS = ',"components":{';
const OUTLINE_BYTES = 200;

const foreign = (cause: string): EcsError => new EcsError(`this is not an ecs-run save: ${cause}`);

/** A line that looked right is damaged, or has more after its components. Only the whole text can tell. */
class OddLayout extends Error {}

/** Returns what `read` makes of it. That may be called twice, so it must change nothing. */
export function parseSave<Result>(given: unknown, room: Room, read: (parsed: ParsedSave) => Result): Result {
  if (typeof given !== "string") throw new EcsError(`a save is a string, got ${describeValue(given)}`);
  checkSize(given);
  const text = given.replace(/^\uFEFF/, "");
  if (text.trim() === "") throw new EcsError("the save is empty");
  const byLine = parseByLine(text, room);
  try {
    if (byLine) return read(ofKnownVersion(byLine));
  } catch (error) {
    if (!(error instanceof OddLayout)) throw error;
  }
  return read(ofKnownVersion(parseWhole(text, room)));
}

function ofKnownVersion(parsed: ParsedSave): ParsedSave {
  const { format, version } = parsed.json;
  if (format !== FORMAT) throw foreign(`it lacks "format":"${FORMAT}"`);
  if (wholeIn(VERSION + 1, Infinity)(version)) {
    throw new EcsError(
      `the save has version ${version}, newer than the ${VERSION} that this ecs-run reads; update ecs-run`,
    );
  }
  if (!wholeIn(1)(version)) throw damaged('its "version"', `must be 1 to ${VERSION}, got ${describeValue(version)}`);
  return parsed;
}

function parseByLine(text: string, room: Room): ParsedSave | undefined {
  const parse = (piece: string): unknown => {
    room.needToParse(piece);
    return parsedJson(piece);
  };
  const first = text.indexOf(ENTITIES) + ENTITIES.length;
  const last = text.indexOf("\n]", first);
  if (first < ENTITIES.length || last < 0) return undefined;
  // The 0 shows that these lines are the entities, and no list of that name inside something else.
  const json = parse(`${text.slice(0, first)}0${text.slice(last)}`);
  if (!isPlainObject(json) || !Array.isArray(json.entities) || json.entities[0] !== 0) return undefined;
  const outlines: unknown[] = [];
  const links = new SharedLinks();
  const bounds: number[] = [];
  for (let start = first; start < last; ) {
    const end = text.indexOf("\n", start);
    const ending = end < last ? "}," : "}";
    const middle = text.indexOf(COMPONENTS, start);
    const fits = middle >= 0 && middle < end && text.endsWith(ending, end);
    const outline = fits ? parse(`${text.slice(start, middle)}}`) : undefined;
    if (!isPlainObject(outline)) return undefined;
    if (outline.blueprint) outline.blueprint = links.shared(outline.blueprint);
    outlines.push(outline);
    bounds.push(middle + COMPONENTS.length - 1, end - ending.length);
    room.took(OUTLINE_BYTES);
    start = end + 1;
  }
  return {
    json: { ...json, entities: outlines },
    componentsAt(index) {
      const components = parse(text.slice(bounds[2 * index], bounds[2 * index + 1]));
      if (components === undefined) throw new OddLayout();
      return components;
    },
  };
}

function parseWhole(text: string, room: Room): ParsedSave {
  room.needToParse(text);
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    throw syntaxFault(text, messageOf(error));
  }
  const json = isPlainObject(parsed) ? parsed : {};
  const links = new SharedLinks();
  for (const saved of Array.isArray(json.entities) ? json.entities : []) {
    if (saved?.blueprint) saved.blueprint = links.shared(saved.blueprint);
  }
  return { json, componentsAt: (index) => (json.entities as Record<string, unknown>[])[index].components };
}

function syntaxFault(text: string, message: string): EcsError {
  const opening = text.slice(0, 200).trimStart();
  if (!opening.includes(`"${FORMAT}"`) && !`{"format":"${FORMAT}"`.startsWith(opening))
    return foreign("it is not JSON");
  const position = /position (\d+)/.exec(message)?.[1];
  const whole = message.startsWith("Unexpected token") || /\n\s*]\s*}\s*$/.test(text.slice(-80));
  const early = position === undefined ? !whole : Number(position) >= text.trimEnd().length;
  if (early) return new EcsError("the save is truncated: it stops before its end");
  const line = position === undefined ? "it" : `line ${text.slice(0, Number(position)).split("\n").length}`;
  return damaged(line, "is not valid JSON");
}
