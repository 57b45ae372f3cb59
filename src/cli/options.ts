// Readers for the values of flags, and the flags that several commands share.
import { type Command, InvalidArgumentError } from "commander";
import { DEFAULT_EDITION, type Edition, NEWEST_EDITION } from "../core/edition.js";
import { LIMITS } from "../core/limits.js";
import { TICK_RATE } from "../core/timers.js";
import { numberFrom } from "../core/values/from-text.js";
import { grouped } from "../core/words.js";

function numberReader(whole: boolean, least: number, most: number): (text: string) => number {
  return (text) => {
    const read = numberFrom(text);
    const value = typeof read === "number" ? read : Number.NaN;
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    const open = most === Number.MAX_SAFE_INTEGER && !(value > most);
    const range = open ? `, ${least} or more` : ` from ${least} to ${grouped(most)}`;
    throw new InvalidArgumentError(`It must be a ${whole ? "whole " : ""}number${least === -most ? "" : range}.`);
  };
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return numberReader(true, least, most);
}

export function anyNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return numberReader(false, least, most);
}

/** Refuses the next flag as a path, which is what a forgotten value would make of it. */
export function path(text: string): string {
  if (text === "" || text.startsWith("--")) throw new InvalidArgumentError("It must be a path.");
  return text;
}

export type Assignments = Readonly<Record<string, string>>;

/** Collects a flag that is repeated as NAME=VALUE. */
export function assignments(text: string, earlier: Assignments = {}): Assignments {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("It must be a name, then =, then the value.");
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is given twice.`);
  return { ...earlier, [name]: value };
}

export interface WorldFlags {
  readonly blueprints?: string[];
  readonly edition?: Edition;
  readonly tickRate?: number;
  readonly seed?: number;
  readonly compile: boolean;
  readonly strict?: boolean;
  readonly maxInstructions?: number;
  readonly maxEntities?: number;
}

/** The flags of a command that only reads a project. */
export type ProjectFlags = Pick<WorldFlags, "blueprints" | "edition">;

export function addProjectFlags(command: Command): Command {
  const folders = (text: string, earlier: string[] = []): string[] => [...earlier, path(text)];
  return command
    .option("--blueprints <DIR>", "load definitions from DIR, not blueprints/; may be repeated", folders)
    .option(
      "--edition <N>",
      `2 has 64-bit integers and portable maths (default: ${DEFAULT_EDITION})`,
      wholeNumber(1, NEWEST_EDITION),
    );
}

/** Adds `WorldFlags`. But for `blueprints`, each is the engine's option of the same name. */
export function addWorldFlags(command: Command): Command {
  const [instructions, entities] = [LIMITS.instructions, LIMITS.entities].map(grouped);
  const { usual, least, most } = TICK_RATE;
  return addProjectFlags(command)
    .option("--tick-rate <HZ>", `ticks in a second of game time (default: ${usual})`, anyNumber(least, most))
    .option("--seed <N>", "where math.random starts (default: 1)", wholeNumber(-Number.MAX_SAFE_INTEGER))
    .option("--strict", "make reading an undefined global an error")
    .option("--no-strict", "do not, whatever ecs-run.json says")
    .option("--no-compile", "interpret all Lua")
    .option("--max-instructions <N>", `Lua instructions between two waits (default: ${instructions})`, wholeNumber(1))
    .option("--max-entities <N>", `live entities (default: ${entities})`, wholeNumber(0));
}
