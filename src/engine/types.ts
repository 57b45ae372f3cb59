// The engine as a host sees it. Nothing here may mention fengari, whose types do not ship.

import type { BlueprintChange, Blueprints } from "../blueprints/index.js";
import type { Edition } from "../core/edition.js";
import type { World } from "../core/world.js";
import type { ScriptError } from "../lua/errors/script-error.js";
import type { PhysicsBackend } from "../physics/backend.js";
import type { AddedMethod } from "../physics/compat.js";
import type { Search } from "../physics/searches.js";
import type { Display } from "../play/display.js";
import type { Input } from "../play/input.js";
import type { SaveSlots } from "../scripting/save-slots.js";

/** What a parameter or a result holds. An integer past 2^53 is a `bigint`. */
export type Scalar = number | bigint | string | boolean;

export interface EngineOptions {
  /** The main script's text. It runs up to its first wait before `createEngine` resolves. */
  readonly source?: string;
  /** A project in memory, by path: modules for `require`, definitions under "blueprints/", and meshes. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** The main script's path: in `files`, or in Node on disk. With `source`, only the name that errors show. */
  readonly file?: string;
  /** Called before any Lua runs: the place to register components, add systems and expose objects. */
  setup?(engine: Engine): void | Promise<void>;
  /** Lua's `arg`. */
  readonly args?: readonly string[];
  /** What `param(name, default)` gives, by name. */
  readonly params?: Readonly<Record<string, Scalar>>;
  /** Values for blueprints, by paths such as "Tower.health.max". Text is read as `--set` reads it. */
  readonly set?: Readonly<Record<string, Scalar>>;
  /** 1 by default. Edition 2 has 64-bit integers, and maths that gives the same bits on every JavaScript engine. */
  readonly edition?: Edition;
  /** Ticks a second; 60 by default. */
  readonly tickRate?: number;
  readonly seed?: number;
  readonly maxEntities?: number;
  readonly maxInstructions?: number;
  /** Makes reading an undefined global an error. */
  readonly strict?: boolean;
  /** False interprets all Lua. */
  readonly compile?: boolean;
  /** Your own physics, or false for none. The default is Rapier. */
  readonly physics?: (() => PhysicsBackend) | false;
  /** Where `saveGame` keeps its slots. The default keeps them in memory. */
  readonly saves?: SaveSlots;
  /** Gets every error that no script caught. The default prints it with `console.error`. */
  onError?(error: ScriptError): void;
  /** Gets each printed line, without its line break. The default is `console.log`. */
  onPrint?(line: string): void;
  /** Gets what is worth knowing but is no error. The default is `console.warn`. */
  onWarning?(message: string): void;
}

/** New content by path, or `null` for a file that was deleted. */
export type FileChanges = Readonly<Record<string, string | Uint8Array | null>>;

export interface ReloadResult {
  /** The files whose new version now runs, deleted ones included. */
  readonly files: readonly string[];
  /** The files whose saved version does not run, because of an error now or earlier. */
  readonly failed: readonly string[];
  /** What happened, in one line. Empty if no file changed. */
  readonly message: string;
  readonly changes: readonly BlueprintChange[];
  /** Live entities that took a change. */
  readonly took: number;
  /** Live entities that kept a value of their own. */
  readonly kept: number;
  /** The main script or a module that it requires has changed, or it had failed. Only a new engine can follow. */
  readonly restartNeeded: boolean;
}

export interface Engine {
  readonly world: World;
  readonly blueprints: Blueprints;
  readonly input: Input;
  /** The camera, the background and `playSound`. */
  readonly display: Display;
  readonly search: Search;
  /** Set once a script has called `quit`; steps then do nothing. */
  readonly exitCode: number | undefined;
  /** Whether nothing more can happen unless the host does something. */
  readonly idle: boolean;
  /** The last value of each name that was given to `world:report`. */
  readonly results: ReadonlyMap<string, Scalar>;
  /** Lua's `param`: the value in `params`, in the type of `fallback`. */
  param(name: string, fallback: number): number;
  param(name: string, fallback: string): string;
  param(name: string, fallback: boolean): boolean;
  /** Lua's `world:report`. */
  report(name: string, value: Scalar | undefined): void;
  /** Runs more Lua in the same world, up to its first wait. Errors go to `onError`. */
  run(source: string, name?: string): void;
  /** Runs one tick, or `ticks` of them. */
  step(ticks?: number): void;
  /** Runs the ticks that fit into this much real time at `world.timeScale`, keeps the remainder, and returns how many ran. */
  advance(realSeconds: number): number;
  /** Makes a host object, function or value a Lua global. */
  expose(name: string, value: unknown): void;
  /** The whole world, as `world:save()` gives it. */
  save(): string;
  /** Replaces the world with a save, all or nothing. */
  load(save: string): void;
  /**
   * Reloads the definitions whose content changed, all or nothing; live entities follow. A project in `files` takes
   * its `changes` here, and one on disk is read again. Errors go to `onError`.
   */
  reload(changes?: FileChanges): ReloadResult;
  dispose(): void;
}

/** Options whose backend may have members of its own under the names of methods that the second release added. */
export type WithOlderBackend<Options extends EngineOptions> = Omit<Options, "physics"> & {
  readonly physics?: (() => PhysicsBackend | Omit<PhysicsBackend, AddedMethod>) | false;
};
