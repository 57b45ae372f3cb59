import type { Entity } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import type { ComponentInit, ComponentType } from "../core/schema/component.js";
import type { Signal } from "../core/signals/signal.js";
import { type EntityRef, Opaque } from "../core/values/data.js";

/** A handler, `onSpawn` or `onStart` that a script language owns. */
export abstract class ScriptHandler extends Opaque {
  constructor() {
    super("a function");
  }

  /** Gets the signal's arguments as they were emitted. Never throws. */
  abstract invoke(entity: Entity, args: readonly unknown[], signal: Signal | undefined): void;
  /** Runs as `onSpawn` or `onStart`. Throws an error that comes before its first wait. */
  start(entity: Entity): void {
    this.invoke(entity, [], undefined);
  }

  /** Decides whether a reload counts as a change. The handler is swapped either way. */
  abstract sameAs(other: ScriptHandler): boolean;
}

export type Handler = ((entity: Entity, ...args: never[]) => void) | ScriptHandler;

/** A blueprint, a table to spawn, or overrides. Every other key is a component's name. */
export interface BlueprintData {
  /** Later ones win. */
  readonly extends?: string | readonly string[];
  /** Components with inferred types: `[Position.with({ x: 1 }), Enemy]`. */
  readonly components?: readonly (ComponentType | ComponentInit)[];
  /** They follow the inherited ones; `false` drops those. */
  readonly children?: readonly (BlueprintData | string)[] | false;
  readonly onSpawn?: Handler;
  /** Runs after `onSpawn`, and again after each load: the place for what a save does not hold, such as connections. */
  readonly onStart?: Handler;
  readonly sig_destroyed?: Handler | false;
  readonly sig_timer?: Handler | false;
  /** Its earlier names. Saves and live entities follow the rename. */
  readonly formerly?: string | readonly string[];
  readonly enabled?: boolean;
  /** Not inherited through `extends`. */
  readonly id?: string;
  /** Only in a table to spawn, or in overrides. */
  readonly parent?: Entity | EntityRef | string;
  readonly [component: string]: unknown;
}

/** Keys from a blueprint's table down to one value. Lists count from 0. */
export type KeyPath = readonly (string | number)[];

export interface BlueprintSource {
  readonly file?: string;
  /** A higher layer overrides a lower one. Left out, it is above all others. */
  readonly layer?: number;
  /** @internal The "file:line" of a value. */
  locate?(path: KeyPath): string;
}

export class BlueprintError extends EcsError {
  override name = "BlueprintError";
  /** @internal The blueprint or component that is not registered, if that is the fault. */
  missing: string | undefined = undefined;
  /** @internal The registered blueprint that holds the fault. */
  blueprint: string | undefined = undefined;

  constructor(
    message: string,
    /** "file:line", when known. */
    readonly place: string | undefined = undefined,
  ) {
    super(message);
  }
}

/** @internal Throws the fault, or notes it so that the search goes on. */
export type OnFault = (fault: BlueprintError) => void;

/** @internal */
export const raise: OnFault = (fault) => {
  throw fault;
};

export interface BlueprintChange {
  /** As in "Cheese.collision.bounciness". */
  readonly path: string;
  /** "swapped" is for a function. "renamed" has the names in `old` and `new`. */
  readonly kind: "changed" | "gained" | "lost" | "swapped" | "renamed";
  readonly old?: unknown;
  readonly new?: unknown;
}

export interface ReloadReport {
  readonly changes: readonly BlueprintChange[];
  /** Live entities that took a change. */
  readonly took: number;
  /** Live entities that kept a value of their own. One that did both counts in both. */
  readonly kept: number;
}

/** Registrations that take effect together or not at all. */
export interface BlueprintTransaction {
  /** Removes every blueprint that `file` registered. */
  forgetFile(file: string): void;
  /** Throws if the live entities cannot follow. It changes none of them, and the transaction stays open. */
  prepare(): void;
  /** Updates the live entities. If they cannot follow, it rolls back and throws. */
  commit(): ReloadReport;
  /** Does nothing once the transaction has ended. */
  rollback(): void;
}
