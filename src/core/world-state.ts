import { checkArgument, checkOptions, type OptionKinds } from "./arguments.js";
import { CodeGenerator } from "./code-generator.js";
import { withoutHostMembers } from "./compat.js";
import { Context } from "./context.js";
import { checkEdition, DEFAULT_EDITION, type Edition, isEdition } from "./edition.js";
import { type Entity, EntityTable } from "./entities/entity-table.js";
import { type Death, TIMER_SIGNAL } from "./entities/record.js";
import { HeldError } from "./held-error.js";
import { LIMITS } from "./limits.js";
import { type Maths, mathsOf } from "./maths/index.js";
import { NamedTimers, type TimerOwner } from "./named-timers.js";
import { Random } from "./random.js";
import { checkNumber, checkVec3 } from "./schema/check.js";
import { SignalChain } from "./signals/chain.js";
import { Events } from "./signals/events.js";
import { Signal } from "./signals/signal.js";
import { Masks } from "./storage/masks.js";
import { TICK_RATE, TIME_SCALE, Timers } from "./timers.js";
import { copyData, type DataTable, type Foreign, hostValue } from "./values/data.js";
import { Vec3, type Vec3Like } from "./values/vec3.js";

export interface WorldOptions {
  /** 1 by default. In edition 2, angles and lengths have the same bits on every JavaScript engine. */
  readonly edition?: Edition;
  /** Ticks a second; 60 by default. */
  readonly tickRate?: number;
  /** Starts `random`, which is also Lua's `math.random`; 1 by default. */
  readonly seed?: number;
  readonly maxEntities?: number;
  /** Gets what handlers and systems throw. The default prints it with `console.error`. */
  readonly onError?: (error: unknown) => void;
}

/** @internal A system, or a phase of the engine's own. */
export interface TickWork {
  readonly name: string;
  /** What a message calls it. A phase has none, since its name reads well: "destroyed by the lifetime system". */
  readonly activity?: string;
  run(dt: number): void;
}

const OPTIONS: OptionKinds<WorldOptions> = {
  edition: "a number",
  tickRate: "a number",
  seed: "a number",
  maxEntities: "a number",
  onError: "a function",
};

/** What a world is apart from its entities: clock, settings, signals and variables. */
export class WorldState implements TimerOwner {
  readonly tickRate: number;
  /** The length of a tick in seconds. */
  // A field that only ever held floats is unboxed by V8, which then makes a new box for each call that it is passed to.
  readonly dt: number = null as never;
  readonly maxEntities: number;
  readonly context = new Context();
  readonly events: Events;
  readonly sig_spawned: Signal<[entity: Entity]>;
  /** Fires first, while the entity can still be read. */
  readonly sig_destroyed: Signal<[entity: Entity]>;
  readonly sig_tick: Signal<[dt: number]>;
  /** For the world's own timers, not its entities'. */
  readonly sig_timer: Signal<[name: string]>;
  /** Fires once, as the run ends, while all can still be read. */
  readonly sig_ending: Signal<[]>;

  /** @internal */
  readonly edition: Edition;
  /** @internal Whatever reaches the world's state is worked out with these, never with `Math`'s own or `**`. */
  readonly maths: Maths;
  /** @internal */
  readonly table = new EntityTable();
  /** @internal */
  readonly masks = new Masks();
  /** @internal */
  readonly timers = new Timers();
  /** @internal */
  readonly namedTimers: NamedTimers;
  /** @internal */
  readonly code = new CodeGenerator();
  /** @internal */
  readonly heldError = new HeldError();
  /** @internal */
  readonly generator: Random;
  /** @internal */
  readonly chain: SignalChain;
  /** @internal */
  readonly report: (error: unknown) => void;
  /** @internal `data` as stored. */
  storedData: DataTable | Foreign = {};
  /** @internal Goes up when any typed array is replaced or made, or a schema changes. */
  layoutVersion = 0;
  /** @internal What changes are stamped with; each loop of a reactive query moves it on. */
  changeClock = 1;
  /** @internal The line of script that is running, if any. */
  locate: () => string | undefined = () => undefined;
  /** @internal Told of memory that a long piece of work is taking. It throws if that ends the run. */
  allocating: (bytes: number) => void = () => {};
  /** @internal The system that is running, if any. */
  activity: string | undefined = undefined;
  /** @internal Wraps each `perform`, for profiling. */
  around: ((work: TickWork, run: () => void) => void) | undefined = undefined;
  /** @internal Set to skip what is left of the tick. */
  halted = false;
  /** @internal */
  ticks = 0;
  private ended = false;
  /** The time at tick 0: not zero after loading a save made at another tick rate. */
  private timeOffset = 0;
  private loadedClock = { tick: 0, time: 0 };
  private gravityValue = new Vec3(0, -9.81, 0);
  private maxSpeedValue = 100;
  private pausedValue = false;
  private timeScaleValue = 1;

  constructor(given: WorldOptions = {}) {
    const options = withoutHostMembers(given, OPTIONS, { edition: isEdition });
    checkOptions("a World", options, OPTIONS);
    this.edition = checkEdition("edition", options.edition ?? DEFAULT_EDITION);
    this.maths = mathsOf(this.edition);
    this.tickRate = checkNumber("tickRate", options.tickRate ?? TICK_RATE.usual, TICK_RATE.least, TICK_RATE.most);
    this.dt = 1 / this.tickRate;
    this.maxEntities = checkNumber("maxEntities", options.maxEntities ?? LIMITS.entities, 0);
    this.generator = new Random(checkNumber("seed", options.seed ?? 1));
    this.report = this.heldError.guard(options.onError ?? ((error) => console.error(error)));
    this.chain = new SignalChain(this.report);
    this.events = new Events(this.chain);
    const about = {
      params: ["entity:entity"],
      stillHolds: ([entity]: readonly unknown[]) => this.isAlive(entity as Entity),
    };
    this.sig_spawned = new Signal(this.chain, "world.sig_spawned", about);
    this.sig_destroyed = new Signal(this.chain, "world.sig_destroyed", { ...about, immediate: true });
    this.sig_tick = new Signal(this.chain, "world.sig_tick", { params: ["dt:number"] });
    this.sig_timer = new Signal(this.chain, "world.sig_timer", TIMER_SIGNAL);
    this.sig_ending = new Signal(this.chain, "world.sig_ending");
    this.namedTimers = new NamedTimers(this.timers, this.tickRate, this.sig_timer);
  }

  /** The number of the tick that is running, or of the last one. */
  get tick(): number {
    return this.ticks;
  }

  /** Game time in seconds. */
  get time(): number {
    return this.ticks === this.loadedClock.tick ? this.loadedClock.time : this.timeOffset + this.ticks / this.tickRate;
  }

  get gravity(): Vec3 {
    return this.gravityValue;
  }

  set gravity(value: Vec3Like) {
    this.gravityValue = checkVec3("world.gravity", value);
  }

  /** The speed, in m/s, that no body passes. */
  get maxSpeed(): number {
    return this.maxSpeedValue;
  }

  set maxSpeed(value: number) {
    this.maxSpeedValue = checkNumber("world.maxSpeed", value, 0);
  }

  /** While true, no tick begins, so game time stands still. Handlers of input and buttons still run. */
  get paused(): boolean {
    return this.pausedValue;
  }

  set paused(value: boolean) {
    checkArgument("world.paused", value, "a boolean");
    this.pausedValue = value;
  }

  /** Game seconds for each real second, wherever a run keeps to the clock. A tick stays as long in game time. */
  get timeScale(): number {
    return this.timeScaleValue;
  }

  set timeScale(value: number) {
    this.timeScaleValue = checkNumber("world.timeScale", value, TIME_SCALE.least, TIME_SCALE.most);
  }

  /** A table that is saved with the world. Once a script has used it, reading gives a frozen copy: assign to change it. */
  get data(): Record<string, unknown> {
    return hostValue(this.storedData) as Record<string, unknown>;
  }

  set data(value: Record<string, unknown>) {
    if (!Array.isArray(value)) checkArgument("world.data", value, "an object");
    this.storedData = copyData(value, "world.data") as DataTable;
  }

  /** A float in [0, 1) from the world's own generator, which is seeded and saved. */
  random(): number {
    return this.generator.next();
  }

  /** A signal that belongs to nothing. */
  signal<Args extends unknown[] = unknown[]>(name = "signal"): Signal<Args> {
    return new Signal(this.chain, name);
  }

  isAlive(entity: Entity): boolean {
    return this.table.slotOf(entity) >= 0;
  }

  setTimer(name: string, seconds: number, repeats?: boolean): void {
    this.namedTimers.set(undefined, name, seconds, repeats);
  }

  cancelTimer(name: string): boolean {
    return this.namedTimers.cancel(undefined, name);
  }

  /** @internal Fires `sig_ending`, unless that is done. */
  end(): void {
    if (this.ended) return;
    this.ended = true;
    this.sig_ending.emit();
  }

  /** @internal */
  perform(work: TickWork): void {
    this.activity = work.activity ?? work.name;
    if (this.around) this.around(work, work.run.bind(work, this.dt));
    else work.run(this.dt);
  }

  /** @internal For a load. */
  setClock(tick: number, time: number): void {
    this.ticks = tick;
    this.timeOffset = time - tick / this.tickRate;
    this.loadedClock = { tick, time };
  }

  /** @internal */
  deathNow(): Death {
    const place = this.locate();
    return { cause: place === undefined ? `by ${this.activity ?? "the host"}` : `at ${place}`, tick: this.ticks };
  }
}
