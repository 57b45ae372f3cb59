// Writes a world as JSON, one entity a line.

import { originAt } from "../blueprints/spawning/handlers.js";
import type { BlueprintOrigin } from "../blueprints/spawning/origin.js";
import { checkOptions, type OptionKinds } from "../core/arguments.js";
import { withoutHostMembers } from "../core/compat.js";
import type { Entity } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import type { ComponentType, FieldInfo } from "../core/schema/component.js";
import { DISABLED } from "../core/storage/masks.js";
import type { Store } from "../core/storage/store.js";
import { gapsIn } from "../core/values/runs.js";
import { checkWorld, type World } from "../core/world.js";
import { Encoder, encodeNumber, encodePlain, encodeVector } from "./encode.js";
import { byName, FORMAT, VERSION } from "./format.js";
import { keptOf, type SavedFields } from "./kept.js";
import { Lines } from "./lines.js";
import { encodeLink } from "./link.js";
import { Losses } from "./losses.js";
import { Room, Shortage } from "./memory.js";
import { referentsOf } from "./referents.js";
import { allSections } from "./sections/index.js";
import { Census, scriptTablesOf } from "./tables.js";
import { fieldsInVersion1, writesVersion1 } from "./version-1.js";

export interface SaveOptions {
  /** Only these, with their children. A field that points at another entity is saved empty. */
  readonly entities?: Iterable<Entity>;
  /** Only these types. */
  readonly components?: readonly (ComponentType | string)[];
  /** Told, once, of what a load will not bring back, such as a metatable that is no registered class. */
  readonly onWarning?: (message: string) => void;
}

const OPTIONS: OptionKinds<SaveOptions> = {
  entities: "a list or a set",
  components: "a list",
  onWarning: "a function",
};

/** The world as versioned JSON. A function in its data is an error that names the place. */
export function saveWorld(world: World, given: SaveOptions = {}): string {
  checkWorld("the first argument of saveWorld", world);
  const options = withoutHostMembers(given, OPTIONS, { onWarning: (value) => typeof value === "function" });
  checkOptions("saveWorld", options, OPTIONS);
  const chosen = options.entities && new Set([...options.entities].map((entity) => world.slotOf(entity)));
  if (chosen) for (const slot of chosen) for (const child of world.hierarchy.childrenOf(slot)) chosen.add(child);
  const only = options.components && new Set(options.components.map((type) => world.stores.get(type).name));
  try {
    const writer = new Writer(world, chosen, only, options.onWarning, new Map());
    const text = writer.text();
    // It is rare that one entity which is gone is in two places, and only known once all is written.
    const goneNumbers = writer.encoder.goneNumbers();
    return goneNumbers.size === 0 ? text : new Writer(world, chosen, only, undefined, goneNumbers).text();
  } catch (error) {
    if (!(error instanceof EcsError) || error instanceof Shortage) throw error;
    throw new EcsError(`cannot save: ${error.message}`);
  }
}

/** The text around one component type's values. */
interface Layout {
  readonly opening: string;
  readonly fields: readonly FieldInfo[];
  readonly keys: readonly string[];
}

const NO_NAMES: readonly string[] = [];

/** Sorts in place. For an entity's few components this is much quicker than `sort`. */
function inOrder(names: string[]): string[] {
  for (let i = 1; i < names.length; i++) {
    const name = names[i];
    let at = i;
    for (; at > 0 && names[at - 1] > name; at--) names[at] = names[at - 1];
    names[at] = name;
  }
  return names;
}

const keyOf = (name: string): string => `${JSON.stringify(name)}:`;

/** What it takes to remember that a table was met. */
const CENSUS_BYTES = 64;

class Writer {
  private readonly version: number;
  private readonly room: Room;
  private readonly census: Census;
  readonly encoder: Encoder;
  private readonly losses: Losses | undefined;
  private readonly doomed: Set<Entity>;
  private readonly kept = new Map<number, Map<string, SavedFields>>();
  private readonly links = new Map<BlueprintOrigin, string | undefined>();
  private readonly layouts = new Map<Store, Layout>();

  constructor(
    private readonly world: World,
    private readonly chosen: ReadonlySet<number> | undefined,
    private readonly only: ReadonlySet<string> | undefined,
    onWarning: SaveOptions["onWarning"],
    goneNumbers: ReadonlyMap<object, number>,
  ) {
    const tables = scriptTablesOf(world);
    this.version = writesVersion1(world) ? 1 : VERSION;
    this.room = new Room(world);
    this.census = new Census(tables, () => this.room.took(CENSUS_BYTES));
    this.losses = onWarning && this.version > 1 ? new Losses(world, onWarning) : undefined;
    const scripts = { tables, census: this.census, losses: this.losses, referents: referentsOf(world), goneNumbers };
    this.encoder = new Encoder({ holds: this.holds, room: this.room, scripts: this.version > 1 ? scripts : undefined });
    this.doomed = new Set(world.lifecycle.doomedEntities());
    const kept = keptOf(world);
    for (const component of kept.byComponent.keys()) {
      for (const [slot, fields] of this.includes(component) ? kept.current(component) : []) {
        if (chosen?.has(slot) !== false) this.kept.set(slot, (this.kept.get(slot) ?? new Map()).set(component, fields));
      }
    }
  }

  text(): string {
    const { world, encoder } = this;
    const slots = this.chosen ? Int32Array.from(this.chosen).sort() : world.table.used.list();
    const sections = this.version > 1 ? this.sections() : [];
    if (this.version > 1) this.findSharedTables(slots, sections);

    const text = new Lines(this.room);
    const tickRate = this.version > 1 ? `"tickRate":${world.tickRate},` : "";
    text.add(`{"format":"${FORMAT}","version":${this.version},`);
    text.add(
      `${tickRate}"tick":${world.tick},"time":${encodeNumber(world.time)},"lastEntity":${world.lifecycle.lastSpawned},`,
    );
    text.add(`"gravity":${encodeVector(world.gravity)},"maxSpeed":${encodeNumber(world.maxSpeed)},`);
    text.add(`"random":[${world.generator.state.join(",")}],`);
    text.add(`"data":${encoder.value(world.storedData, () => "world.data")},`);
    if (this.version > 1) this.addVersion2(text, slots, sections);
    text.add('"entities":[');
    for (let i = 0; i < slots.length; i++) text.add(this.entity(slots[i], i + 1 < slots.length ? "," : ""));
    const tables = encoder.sharedTables();
    if (tables.length > 0) {
      text.add('],"tables":[');
      text.addItems(tables);
    }
    text.add("]}");
    return text.join();
  }

  private readonly holds = (entity: Entity): boolean =>
    this.chosen?.has(this.world.table.slotOf(entity)) ?? this.world.isAlive(entity);

  private includes(component: string): boolean {
    return this.only?.has(component) !== false;
  }

  private sections(): [name: string, data: unknown][] {
    const { byName: sections, unclaimed } = allSections(this.world);
    const whole = !this.chosen && !this.only;
    const written: [string, unknown][] = whole ? Array.from(unclaimed, ([name, { saved }]) => [name, saved]) : [];
    for (const [name, section] of sections) {
      const data = whole || section.ofEntities ? section.write({ whole, holds: this.holds }) : undefined;
      if (data !== undefined) written.push([name, data]);
    }
    return written.sort(byName);
  }

  private findSharedTables(slots: Int32Array, sections: readonly [string, unknown][]): void {
    const { census } = this;
    census.addWorld(this.world, slots, ({ name }) => this.includes(name));
    for (const components of this.kept.values()) {
      for (const fields of components.values()) for (const value of fields.values()) census.add(value);
    }
    for (const [, data] of sections) census.addSection(data);
  }

  private addVersion2(text: Lines, slots: Int32Array, sections: readonly [string, unknown][]): void {
    const { stores } = this.world;
    const builtIn = stores.all.filter(({ name, count }) => count > 0 && stores.isOffered(name));
    if (builtIn.length > 0) text.add(`"builtIn":${JSON.stringify(builtIn.map(({ name }) => name).sort())},`);
    const vacant = this.chosen ? [] : gapsIn(slots);
    if (vacant.length > 0) text.add(`"vacant":${JSON.stringify(vacant)},`);
    if (sections.length === 0) return;
    text.add('"sections":{');
    for (const [index, [name, data]] of sections.entries()) {
      const encode = (item: unknown): string => this.encoder.section(item, () => `the section "${name}"`);
      const comma = index + 1 < sections.length ? "," : "";
      if (!Array.isArray(data)) text.add(`${keyOf(name)}${encode(data)}${comma}`);
      else {
        text.add(`${keyOf(name)}[`);
        text.addItems(data, encode);
        text.add(`]${comma}`);
      }
    }
    text.add("},");
  }

  private entity(slot: number, comma: string): string {
    const { world } = this;
    const entity = world.table.ids[slot];
    const record = world.roster.recordAt(slot);
    let line = `{"entity":${encodeNumber(entity)}`;
    if (record?.name !== undefined) line += `,"id":${JSON.stringify(record.name)}`;
    const origin = originAt(world, slot);
    if (origin && !this.links.has(origin)) {
      this.links.set(origin, encodeLink(origin));
      this.losses?.noteOrigin(origin, slot);
    }
    const link = origin && this.links.get(origin);
    if (link !== undefined) line += `,"blueprint":${link}`;
    if (world.masks.is(slot, DISABLED)) line += ',"enabled":false';
    if (this.doomed.has(entity)) line += ',"destroyLater":true';
    if (record?.children?.size)
      line += `,"children":[${Array.from(record.children, (child) => encodeNumber(child.entity))}]`;

    const kept = this.kept.size > 0 ? this.kept.get(slot) : undefined;
    const names = world.stores.of(slot).map(({ name }) => name);
    for (const name of kept?.keys() ?? NO_NAMES) if (!names.includes(name)) names.push(name);
    line += ',"components":{';
    let separator = "";
    for (const name of inOrder(names)) {
      if (!this.includes(name)) continue;
      const store = world.stores.find(name);
      line += separator + this.component(slot, name, store?.has(slot) ? store : undefined, kept?.get(name));
      separator = ",";
    }
    return `${line}}}${comma}`;
  }

  private component(slot: number, name: string, store: Store | undefined, kept: SavedFields | undefined): string {
    const { encoder } = this;
    const { opening, fields, keys } = store
      ? this.layoutOf(store)
      : { opening: `${keyOf(name)}{`, fields: [], keys: [] };
    let text = opening;
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i];
      const value = store?.columns[field.index].get(slot);
      text += keys[i];
      if (kept?.has(field.name)) text += this.value(slot, name, field.name, kept.get(field.name));
      else if (field.kind === "entity") text += encoder.entity(value as Entity);
      else text += encodePlain(value) ?? this.value(slot, name, field.name, value);
    }
    if (!kept) return `${text}}`;
    let empty = fields.length === 0;
    for (const [field, value] of kept) {
      if (fields.some((known) => known.name === field)) continue;
      text += (empty ? "" : ",") + keyOf(field) + this.value(slot, name, field, value);
      empty = false;
    }
    return `${text}}`;
  }

  private value(slot: number, component: string, field: string, value: unknown): string {
    return this.encoder.value(value, () => `${this.world.roster.describe(slot)}: ${component}.${field}`);
  }

  private layoutOf(store: Store): Layout {
    let layout = this.layouts.get(store);
    if (!layout) {
      const stored = this.version > 1 ? store.type.stored : fieldsInVersion1(store.type);
      const fields = stored.filter(({ rules }) => !rules.hostObject);
      const keys = fields.map(({ name }, index) => (index > 0 ? "," : "") + keyOf(name));
      layout = { opening: `${keyOf(store.name)}{`, fields, keys };
      this.layouts.set(store, layout);
    }
    return layout;
  }
}
