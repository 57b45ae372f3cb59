// ecs-run.json: what a project says about itself. A flag, or a host's option, beats it.
import { createScanner } from "jsonc-parser";
import { readJson } from "../blueprints/definitions/json.js";
import { BlueprintError, type OnFault, raise } from "../blueprints/types.js";
import { describeArgument } from "../core/arguments.js";
import type { Edition } from "../core/edition.js";
import { suggest } from "../core/errors.js";
import { TICK_RATE } from "../core/timers.js";
import { type Check, isFlag, isText, listOf } from "../core/values/json-checks.js";
import { grouped } from "../core/words.js";
import type { Source } from "../lua/sources.js";

export interface ProjectSettings {
  /** The file, if there is one. */
  readonly source?: Source;
  readonly edition?: Edition;
  readonly title?: string;
  readonly tickRate?: number;
  readonly strict?: boolean;
  /** Definition folders inside the file's own, with "/" between their parts. */
  readonly blueprints?: readonly string[];
}

export interface ProjectFileChecks {
  /** Without it the first fault is thrown. With it, a key that has one is left out. */
  readonly onFault?: OnFault;
  /** What is wrong with a definition folder, if anything. */
  folderFault(folder: string): string | undefined;
}

const isFolderName: Check = (value) => isText(value) && value !== "";

const KEYS: Readonly<Record<string, readonly [wanted: string, check: Check]>> = {
  edition: ["1 or 2", (value) => value === 1 || value === 2],
  title: ["a string", isText],
  tickRate: [
    `a number from ${TICK_RATE.least} to ${grouped(TICK_RATE.most)}`,
    (value) => typeof value === "number" && value >= TICK_RATE.least && value <= TICK_RATE.most,
  ],
  strict: ["true or false", isFlag],
  blueprints: ["a folder or a list of folders", (value) => isFolderName(value) || listOf(isFolderName)(value)],
};

export function parseProjectFile(source: Source, { onFault = raise, folderFault }: ProjectFileChecks): ProjectSettings {
  const settings: Record<string, unknown> = { source };
  const fault = (place: string, message: string): void => onFault(new BlueprintError(`${place}: ${message}`, place));
  const text = source.text.replace(/^\ufeff/, "");
  const scanner = createScanner(text, true);
  scanner.scan();
  if (text[scanner.getTokenOffset()] !== "{") {
    fault(`${source.name}:${scanner.getTokenStartLine() + 1}`, 'expected an object, such as { "edition": 2 }');
    return settings;
  }
  const members = readJson(text, source.name, ({ place = source.name, message }) => fault(place, message));
  for (const { name, data, locate } of members) {
    const wrong = faultOf(name, data);
    const folders = name === "blueprints" && !wrong ? ([data].flat() as string[]).map(plainFolder) : undefined;
    const message = wrong ?? folders?.map(folderFault).find(Boolean);
    if (message) fault(locate([]), message);
    else settings[name] = folders ?? data;
  }
  return settings;
}

function faultOf(key: string, value: unknown): string | undefined {
  if (!Object.hasOwn(KEYS, key)) return `unknown key '${key}'${suggest(key, Object.keys(KEYS))}`;
  const [wanted, check] = KEYS[key];
  return check(value) ? undefined : `'${key}' must be ${wanted}, got ${describeArgument(value)}`;
}

function plainFolder(path: string): string {
  return path.replaceAll("\\", "/").replace(/^(\.\/)+|(?<=.)\/+$/g, "") || ".";
}
