import { checkOptions, type OptionKinds } from "./arguments.js";
import { EcsError } from "./errors.js";
import { checkNumber } from "./schema/check.js";
import { describeValue } from "./values/data.js";
import type { TickWork, WorldState } from "./world-state.js";

export interface SystemSpec<World = WorldState> {
  /** Lower runs first; the default is 0. Ties run in the order added. */
  readonly priority?: number;
  /** Names of systems that this one must precede or follow, whatever their priority. They need not exist. */
  readonly before?: readonly string[];
  readonly after?: readonly string[];
  readonly enabled?: boolean;
  /** Called once, when the system is added. */
  init?(world: World): void;
  update?(world: World, dt: number): void;
  /** Called once, when the system is removed or its world is disposed. */
  dispose?(world: World): void;
}

export interface System {
  readonly name: string;
  readonly priority: number;
  enabled: boolean;
}

/** @internal */
export interface SystemEntry<World = WorldState> extends System, TickWork {
  readonly spec: SystemSpec<World>;
  /** Its place among systems of equal priority. */
  readonly serial: number;
  /** "system 'drift'", for a destroyed object's message. */
  readonly activity: string;
  /** Whether the engine has disabled it for its errors. */
  faulty: boolean;
}

const SPEC: OptionKinds<SystemSpec> = {
  update: "a function",
  init: "a function",
  dispose: "a function",
  priority: "a number",
  before: "a list of strings",
  after: "a list of strings",
  enabled: "a boolean",
};

/** A world's systems, in the order they run. */
export class Systems<World extends WorldState> {
  /** @internal Told of each that comes, before its `init`. */
  onInsert: ((system: SystemEntry<World>) => void) | undefined = undefined;
  private readonly byName = new Map<string, SystemEntry<World>>();
  /** Replaced, never changed, so that systems can come and go during a tick. Made when next asked for. */
  private sorted: readonly SystemEntry<World>[] | undefined = undefined;
  /** How many have a `before` or an `after`. */
  private constrained = 0;
  private serial = 0;

  /** @internal */
  constructor(private readonly world: World) {}

  add(name: string, spec: SystemSpec<World>): System {
    if (typeof name === "string") checkOptions(`system '${name}'`, spec, SPEC);
    const entry = this.insert(name, spec);
    try {
      spec.init?.(this.world);
    } catch (error) {
      this.extract(name);
      throw error;
    }
    return entry;
  }

  get(name: string): System | undefined {
    return this.byName.get(name);
  }

  list(): readonly System[] {
    return this.order;
  }

  /** Returns whether it was there. */
  remove(name: string): boolean {
    const entry = this.extract(name);
    entry?.spec.dispose?.(this.world);
    return entry !== undefined;
  }

  /** @internal `add` without `init`. A system that replaces another passes that one's serial. */
  insert(name: string, spec: SystemSpec<World>, serial = this.serial++): SystemEntry<World> {
    if (typeof name !== "string" || name === "") {
      throw new EcsError(`a system's name must be a string that is not empty, got ${describeValue(name)}`);
    }
    if (this.byName.has(name)) {
      throw new EcsError(`there is already a system called '${name}'; remove it first, or choose another name`);
    }
    const priority = checkNumber(`the priority of system '${name}'`, spec.priority ?? 0);
    const activity = `system '${name}'`;
    const run = (dt: number): void => spec.update?.(this.world, dt);
    const entry = { run, name, priority, enabled: spec.enabled ?? true, spec, serial, activity, faulty: false };
    this.restore(entry);
    this.onInsert?.(entry);
    return entry;
  }

  /** @internal Puts back what `extract` took. */
  restore(entry: SystemEntry<World>): void {
    // A cycle must be found now, while the system can still be refused.
    const mayCycle = (this.constrained > 0 || isConstrained(entry)) && liesBetween(entry, this.byName);
    this.sorted = mayCycle ? inRunningOrder([...this.byName.values(), entry]) : undefined;
    if (isConstrained(entry)) this.constrained++;
    this.byName.set(entry.name, entry);
  }

  /** @internal `remove` without `dispose`. */
  extract(name: string): SystemEntry<World> | undefined {
    const entry = this.byName.get(name);
    if (!entry) return undefined;
    this.byName.delete(name);
    this.sorted = undefined;
    if (isConstrained(entry)) this.constrained--;
    return entry;
  }

  /** @internal */
  get count(): number {
    return this.byName.size;
  }

  /** @internal Whether any system would do something in the next tick. */
  get busy(): boolean {
    return this.order.some((entry) => entry.enabled && entry.spec.update !== undefined);
  }

  /** @internal */
  run(): void {
    const { order, world } = this;
    for (let i = 0; i < order.length && !world.halted; i++) {
      const entry = order[i];
      if (!entry.enabled || (order !== this.sorted && this.byName.get(entry.name) !== entry)) continue;
      try {
        world.perform(entry);
      } catch (error) {
        world.report(error);
      }
    }
    world.activity = undefined;
  }

  private get order(): readonly SystemEntry<World>[] {
    this.sorted ??= inRunningOrder([...this.byName.values()]);
    return this.sorted;
  }
}

function isConstrained({ spec }: SystemEntry): boolean {
  return Boolean(spec.before?.length || spec.after?.length);
}

/** Whether one system must precede it and one must follow it, as in any cycle that it closes. */
function liesBetween({ name, spec }: SystemEntry, others: ReadonlyMap<string, SystemEntry>): boolean {
  const isBound = (own: "before" | "after", theirs: "before" | "after"): boolean =>
    spec[own]?.some((other) => other === name || others.has(other)) ||
    spec[theirs]?.includes(name) ||
    [...others.values()].some((other) => other.spec[theirs]?.includes(name));
  return isBound("after", "before") && isBound("before", "after");
}

/** By priority, except that whatever must precede a system is pulled in just ahead of it. */
function inRunningOrder<Entry extends SystemEntry>(entries: Entry[]): Entry[] {
  const byPriority = (a: Entry, b: Entry): number => a.priority - b.priority || a.serial - b.serial;
  entries.sort(byPriority);
  if (!entries.some(isConstrained)) return entries;
  const nodes = new Map(entries.map((entry) => [entry.name, { entry, earlier: [] as Entry[] }]));
  for (const { entry, earlier } of nodes.values()) {
    for (const name of entry.spec.before ?? []) nodes.get(name)?.earlier.push(entry);
    earlier.push(...(entry.spec.after ?? []).flatMap((name) => nodes.get(name)?.entry ?? []));
  }
  const order = new Set<Entry>();
  const waiting = new Set<Entry>();
  const place = (entry: Entry): void => {
    if (order.has(entry)) return;
    if (waiting.has(entry)) {
      const path = [...waiting];
      const cycle = [...path.slice(path.indexOf(entry)), entry].map(({ name }) => name).join(" after ");
      throw new EcsError(`the order of systems has a cycle: ${cycle}; drop one 'before' or 'after'`);
    }
    waiting.add(entry);
    for (const other of nodes.get(entry.name)?.earlier.sort(byPriority) ?? []) place(other);
    waiting.delete(entry);
    order.add(entry);
  };
  for (const entry of entries) place(entry);
  return [...order];
}
