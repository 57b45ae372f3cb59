// Where one component type's values lie in one world. Everything is indexed by the entity's slot, so nothing moves
// when entities come and go. This half of a store knows nothing of signals, and tells nobody but its observers.
import { type Values, withDefaults } from "../schema/check.js";
import type { ComponentType } from "../schema/component.js";
import type { WorldState } from "../world-state.js";
import { Column } from "./column.js";
import { type Initialiser, initialiserOf, quickCheckOf } from "./generated.js";
import { isRare, type Layout, relaid } from "./lanes.js";
import { SlotLog } from "./slot-log.js";
import { capacityFor, FewSlots, type SlotSet } from "./slot-set.js";

/** @internal */
export class Storage<World extends WorldState> {
  name: string;
  readonly word: number;
  readonly bit: number;
  /** The word of `world.masks` that has its bit. */
  mask: Int32Array;
  columns: Column[];
  /** `Column.raw` of each, as `field0` and so on: the shortest way there for a view. */
  lanes: object = {};
  /** Every slot that has ever had it is below this. */
  capacity = 0;
  count = 0;
  /** Goes up with every write, and once for each loop over the raw columns. */
  writes = 0;
  /** Changes whenever a slot loses the component, or the schema changes. */
  stamp = 0;
  /** Whether a write needs no more than `writes++`. */
  unwatched = true;
  /** Engine parts that must hear of every attach and detach, announced or not. They must not run scripts. */
  readonly observers: { attached(slot: number): void; detaching(slot: number): void }[] = [];

  // Each of these is made when someone first asks for it.
  /** By slot, the fields (`FieldInfo.bit`) that the component's own signals listen to. */
  watched: Int32Array | undefined = undefined;
  /** By slot, `world.changeClock` at the last add, and at the last add or change. */
  addedAt: Float64Array | undefined = undefined;
  changedAt: Float64Array | undefined = undefined;
  /** The same for the live entities that have lost it, and lack it still. */
  removedAt: Map<number, number> | undefined = undefined;
  /** By slot, its place in the order given by `sort`. */
  ranks: Float64Array | undefined = undefined;
  nextRank = 0;
  /** The slots that gained it, lost it, or went through `markChanged`. */
  log: SlotLog | undefined = undefined;
  /** The slots whose component has the handlers of its entity's origin. */
  handled: SlotSet | undefined = undefined;
  /** Whether it is rare, or has a log, ranks or `handled`. */
  keepsMore = false;
  private loggedWrites = 0;
  /** The slots that have it, while it is rare. */
  private few: FewSlots | undefined = undefined;
  private staysDense = false;
  private rawColumns: object | undefined = undefined;
  private initialise: Initialiser | undefined = undefined;

  constructor(
    readonly world: World,
    public type: ComponentType,
    bitNumber: number,
  ) {
    this.name = type.name;
    this.word = world.masks.claim(bitNumber);
    this.mask = world.masks.words[this.word];
    this.bit = 1 << bitNumber;
    this.columns = type.stored.map((field) => new Column(field));
  }

  /** Whether its lanes are objects rather than arrays: see lanes.ts. */
  get rare(): boolean {
    return this.few !== undefined;
  }

  /** Changes when something has written without `markChanged`, so that `log` does not tell all. */
  get unloggedWrites(): number {
    return this.writes - this.loggedWrites;
  }

  has(slot: number): boolean {
    return (this.mask[slot] & this.bit) !== 0;
  }

  /** Every slot that has it, disabled ones too, in ascending order. */
  slots(): number[] {
    if (this.few) return Array.from(this.few.list());
    const slots: number[] = [];
    const end = Math.min(this.capacity, this.mask.length);
    for (let slot = 0; slot < end && slots.length < this.count; slot++) if (this.has(slot)) slots.push(slot);
    return slots;
  }

  /** Gives `slot` the component, telling neither queries nor signals. */
  attach(slot: number, given: Values): void {
    if (slot >= this.capacity || this.few !== undefined) this.reserve(slot, 1);
    const initialise = this.initialise ?? this.prepare();
    initialise(slot, this.type.gauges.length > 0 ? withDefaults(this.type, given) : given);
    this.mask[slot] |= this.bit;
    this.count++;
    if (this.followsSlots) this.noteArrival(slot);
  }

  /** `attach` for a run that has been through `reserve`, and whose columns and masks are filled. */
  attachRun(start: number, end: number): void {
    this.count += end - start;
    if (this.followsSlots) for (let slot = start; slot < end; slot++) this.noteArrival(slot);
  }

  /** Makes room for `more` components, of which the highest is in `slot`. */
  reserve(slot: number, more: number): void {
    const capacity = Math.max(this.capacity, slot < this.capacity ? 0 : capacityFor(slot));
    if (capacity === this.capacity && !this.rare) return;
    const rare = !this.staysDense && isRare(this.count + more, capacity, this.rare);
    if (rare && this.rare) this.capacity = capacity;
    else this.layOut(capacity, rare);
  }

  /** From now on its lanes are arrays, however few entities have it. */
  keepDense(): void {
    this.staysDense = true;
    if (this.rare) this.layOut(this.capacity, false);
  }

  markChanged(slot: number): void {
    this.writes++;
    if (this.changedAt) this.changedAt[slot] = this.world.changeClock;
    if (!this.log) return;
    this.log.note(slot);
    this.loggedWrites++;
  }

  watch(slot: number, fields: number): void {
    if (!this.watched) {
      this.watched = this.newLane(Int32Array);
      this.startWatching();
    }
    this.watched[slot] = fields;
  }

  /** Starts to keep these stamps. What exists already counts as added and changed. */
  track(stamps: "addedAt" | "changedAt" | "removedAt"): void {
    if (this[stamps]) return;
    if (stamps === "removedAt") this.removedAt = new Map();
    else this[stamps] = this.newLane(Float64Array);
    this.keepLog();
    this.startWatching();
  }

  keepLog(): SlotLog {
    if (!this.log) this.startWatching();
    this.log ??= new SlotLog();
    this.keepsMore = true;
    return this.log;
  }

  /** A lane of zeroes in the present layout. */
  newLane<Lane extends Float64Array | Int32Array>(Kind: new (length: number) => Lane): Lane {
    return relaid(new Kind(0), Kind, this.layout(this.few ? this.slots() : []));
  }

  /** The columns by field name, as arrays. */
  raw(): object {
    if (!this.staysDense) this.keepDense();
    this.rawColumns ??= Object.fromEntries(
      this.type.fields.map(({ name, parts, index }) => {
        const [x, y, z] = (parts ?? []).map((part) => this.columns[part.index].floats);
        return [name, parts ? { x, y, z } : this.columns[index].raw()];
      }),
    );
    return this.rawColumns;
  }

  /** The present layout, for lanes that take the values of `slots`. */
  layout(slots: readonly number[]): Layout {
    return { capacity: this.capacity, rare: this.rare, slots };
  }

  /** Whether anything is kept by slot besides the columns and the mask. */
  get followsSlots(): boolean {
    return this.keepsMore || this.observers.length > 0;
  }

  protected startWatching(): void {
    this.unwatched = false;
    this.world.layoutVersion++;
  }

  /** The storage's part of a detach. */
  protected vacate(slot: number): void {
    if (this.followsSlots) this.noteDeparture(slot);
    if (this.type.holdsReferences || this.few) for (const column of this.columns) column.release(slot);
    this.mask[slot] &= ~this.bit;
    this.count--;
    this.renewStamp();
  }

  renewStamp(removals = 1): void {
    // It stays a small integer for V8. A view would have to sleep through exactly 2^30 removals to be fooled.
    this.stamp = (this.stamp + removals) & 0x3fffffff;
  }

  /** Changes the schema. `columns` have the layout of their own day, or none yet. */
  protected replaceColumns(type: ComponentType, columns: Column[]): void {
    this.type = type;
    this.name = type.name;
    this.columns = columns;
    this.renewStamp();
    const layout = this.layout(this.slots());
    for (const column of columns) column.layOut(layout);
    this.initialise = undefined;
    this.forgetLanes();
  }

  protected layOut(capacity: number, rare: boolean): void {
    const layout = { capacity, rare, slots: rare || this.rare ? this.slots() : undefined };
    if (layout.slots) this.initialise = undefined;
    this.capacity = capacity;
    this.few = rare ? new FewSlots(layout.slots) : undefined;
    this.keepsMore = rare || (this.log ?? this.ranks ?? this.handled) !== undefined;
    for (const column of this.columns) column.layOut(layout);
    this.watched &&= relaid(this.watched, Int32Array, layout);
    this.addedAt &&= relaid(this.addedAt, Float64Array, layout);
    this.changedAt &&= relaid(this.changedAt, Float64Array, layout);
    this.ranks &&= relaid(this.ranks, Float64Array, layout);
    this.forgetLanes();
  }

  private forgetLanes(): void {
    this.lanes = Object.fromEntries(this.columns.map((column, index) => [`field${index}`, column.raw()]));
    this.rawColumns = undefined;
    this.world.layoutVersion++;
  }

  private prepare(): Initialiser {
    const { type, world, rare } = this;
    if (!rare) type.quickCheck ??= quickCheckOf(type, world.code);
    this.initialise = initialiserOf(this.columns, rare ? undefined : world.code);
    return this.initialise;
  }

  noteArrival(slot: number): void {
    const { changeClock } = this.world;
    this.few?.add(slot);
    if (this.addedAt) this.addedAt[slot] = changeClock;
    if (this.changedAt) this.changedAt[slot] = changeClock;
    this.removedAt?.delete(slot);
    if (this.ranks) this.ranks[slot] = this.nextRank++;
    this.log?.note(slot);
    for (let i = 0; i < this.observers.length; i++) this.observers[i].attached(slot);
  }

  noteDeparture(slot: number): void {
    for (let i = 0; i < this.observers.length; i++) this.observers[i].detaching(slot);
    this.removedAt?.set(slot, this.world.changeClock);
    this.log?.note(slot);
    if (this.handled?.has(slot)) {
      this.handled.delete(slot);
      if (this.watched) this.watched[slot] = 0;
    }
    if (!this.few?.delete(slot)) return;
    for (const lane of [this.watched, this.addedAt, this.changedAt, this.ranks]) delete lane?.[slot];
  }
}
