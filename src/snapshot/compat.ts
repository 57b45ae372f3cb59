// The first release's load left systems as they were, and fired `added` for every entity. A script of edition 1 may
// count on either, so it is warned, once for each system, when today's load makes a difference.
import { warnOnce } from "../core/compat.js";
import { defineContext } from "../core/context.js";
import { readersOf } from "../core/queries/readers.js";
import type { World } from "../core/world.js";

interface Switchable {
  readonly name: string;
  readonly enabled: boolean;
}

export class LoadChanges {
  /** By `world.activity`, how many timers, tasks and connections each system has running on entities. */
  private readonly running = new Map<string, number>();
  /** The systems that had such work at some save of this run. None before the first save. */
  private runningAtSave: Set<string> | undefined = undefined;
  /** Lists the `added` systems whose code starts such work, for a save that was made before they ran here. */
  likelyStarters: () => readonly string[] = () => [];
  /** The file and line at which a script registered the system with this `activity`. */
  placeOf: (activity: string) => string | undefined = () => undefined;
  /** While it holds, the game is known to count on today's load, and gets no warning. */
  isExpected: () => boolean = () => false;
  /** Since the last `takeWarnings`, with the state that the load gave each. */
  private readonly switched = new Map<Switchable, boolean>();
  private cutShort: string[] | undefined = undefined;
  private held = false;
  private readonly told = new Set<string>();

  constructor(private readonly world: World) {}

  /** Counts work that `system` has started on an entity. Returns what to call when it ends. */
  track(system: string | undefined): (() => void) | undefined {
    const { running } = this;
    if (system === undefined) return undefined;
    const count = (change: number): void => void running.set(system, (running.get(system) ?? 0) + change);
    count(1);
    return () => count(-1);
  }

  noteSave(): void {
    this.runningAtSave ??= new Set();
    for (const [system, count] of this.running) if (count > 0) this.runningAtSave.add(system);
  }

  /** Call it before a load after which `added` will not fire again, and what it returns after. */
  aroundLoad(): () => void {
    const users = readersOf(this.world)
      .list()
      .flatMap(({ users, backlog }) => (backlog.watches.some(({ kind }) => kind === "added") ? users : []));
    const cutShort = users.filter((user) => this.mayLoseWork(user));
    return () => {
      this.cutShort = cutShort;
    };
  }

  noteSwitch(system: Switchable): void {
    this.switched.set(system, system.enabled);
  }

  /** For a system that is added after the load, when the load's own warnings may have been given. */
  warnOfSwitch(name: string, enabled: boolean): void {
    if (this.isNews(`switch ${name}`)) warnOnce(this.world, switchWarning([[name, enabled]]));
  }

  /** Keeps the warnings back until the returned function is called, since a handler of the load may undo a switch. */
  hold(): () => void {
    const { held } = this;
    this.held = true;
    return () => {
      this.held = held;
    };
  }

  takeWarnings(): string[] {
    if (this.held) return [];
    const { cutShort } = this;
    const switched = [...this.switched]
      .filter(([{ name, enabled }, loaded]) => enabled === loaded && this.isNews(`switch ${name}`))
      .map(([{ name }, loaded]) => [name, loaded] as const);
    this.switched.clear();
    this.cutShort = undefined;
    const unobserved = cutShort ? this.likelyStarters().filter((system) => !this.running.has(system)) : [];
    const starters = [...(cutShort ?? []), ...unobserved].filter((system) => this.isNews(system));
    const added = starters.map((system) => addedWarning(system, this.placeOf(system)));
    return [...(switched.length > 0 ? [switchWarning(switched)] : []), ...added];
  }

  /** A save of another run does not say what was running, so then any work that the system has started counts. */
  private mayLoseWork(system: string): boolean {
    const count = this.running.get(system);
    return count !== undefined && (count > 0 || (this.runningAtSave?.has(system) ?? true));
  }

  private isNews(subject: string): boolean {
    if (this.told.has(subject) || this.isExpected()) return false;
    this.told.add(subject);
    return true;
  }
}

function switchWarning(switched: readonly (readonly [string, boolean])[]): string {
  const list = switched.map(([name, enabled]) => `system '${name}' ${enabled ? "on" : "off"}`).join(", ");
  return `the load switched ${list}, as the save has it; to decide that yourself, set system.enabled in world.sig_loaded`;
}

function addedWarning(system: string, place: string | undefined): string {
  const mend = "start them in a blueprint's onStart or a query's sig_entered, or use e:setTimer";
  const prefix = place === undefined ? "" : `${place}: `;
  return `${prefix}a load ends the timers, tasks and connections that ${system} starts on entities, and 'added' does not fire again; ${mend}`;
}

const LOAD_CHANGES = defineContext<LoadChanges>("load changes");

/** None from edition 2. */
export function loadChangesOf(world: World): LoadChanges | undefined {
  if (world.edition > 1) return undefined;
  return world.context.tryGet(LOAD_CHANGES) ?? world.context.set(LOAD_CHANGES, new LoadChanges(world));
}
