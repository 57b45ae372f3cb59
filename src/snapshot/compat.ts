// The first release's load left systems as they were, and fired `added` for every entity. A script of edition 1 may
// count on either, so it is warned, once for each system, when today's load makes a difference.
import { warnOnce } from "../core/compat.js";
import { defineContext } from "../core/context.js";
import { readersOf } from "../core/queries/readers.js";
import type { World } from "../core/world.js";

export class LoadChanges {
  /** By `world.activity`, how many timers, tasks and connections each system has running on entities. */
  private readonly running = new Map<string, number>();
  /** Lists the `added` systems whose code starts such work, for a save that was made before they ran here. */
  likelyStarters: () => readonly string[] = () => [];
  /** While it holds, the game is known to count on today's load, and gets no warning. */
  isExpected: () => boolean = () => false;
  /** Since the last `takeWarnings`. */
  private readonly switched = new Map<string, boolean>();
  private cutShort: string[] | undefined = undefined;
  private readonly told = new Set<string>();

  constructor(private readonly world: World) {}

  /** Counts work that the running system has started on an entity. Returns what to call when it ends. */
  track(): (() => void) | undefined {
    const { running } = this;
    const { activity } = this.world;
    if (activity === undefined) return undefined;
    const count = (change: number): void => void running.set(activity, (running.get(activity) ?? 0) + change);
    count(1);
    return () => count(-1);
  }

  /** Call it before a load after which `added` will not fire again, and what it returns after. */
  aroundLoad(): () => void {
    const users = readersOf(this.world)
      .list()
      .flatMap(({ users, backlog }) => (backlog.watches.some(({ kind }) => kind === "added") ? users : []));
    const cutShort = users.filter((user) => (this.running.get(user) ?? 0) > 0);
    return () => {
      this.cutShort = cutShort;
    };
  }

  noteSwitch(name: string, enabled: boolean): void {
    this.switched.set(name, enabled);
  }

  /** For a system that is added after the load, when the load's own warnings may have been given. */
  warnOfSwitch(name: string, enabled: boolean): void {
    if (this.isNews(`switch ${name}`)) warnOnce(this.world, switchWarning([[name, enabled]]));
  }

  takeWarnings(): string[] {
    const { cutShort } = this;
    const switched = [...this.switched].filter(([name]) => this.isNews(`switch ${name}`));
    this.switched.clear();
    this.cutShort = undefined;
    const unobserved = cutShort ? this.likelyStarters().filter((system) => !this.running.has(system)) : [];
    const starters = [...(cutShort ?? []), ...unobserved].filter((system) => this.isNews(system));
    return [...(switched.length > 0 ? [switchWarning(switched)] : []), ...starters.map(addedWarning)];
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

function addedWarning(system: string): string {
  const mend = "start them in a blueprint's onStart or a query's sig_entered, or use e:setTimer";
  return `a load ends the timers, tasks and connections that ${system} starts on entities, and 'added' does not fire again; ${mend}`;
}

const LOAD_CHANGES = defineContext<LoadChanges>("load changes");

/** None from edition 2. */
export function loadChangesOf(world: World): LoadChanges | undefined {
  if (world.edition > 1) return undefined;
  return world.context.tryGet(LOAD_CHANGES) ?? world.context.set(LOAD_CHANGES, new LoadChanges(world));
}
