// Writes a world as JSON, one entity a line.

import { originAt } from "../blueprints/spawning/handlers.js";
import type { BlueprintOrigin } from "../blueprints/spawning/origin.js";
import { checkOptions } from "../core/arguments.js";
import type { Entity } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import { LIMITS } from "../core/limits.js";
import type { ComponentType } from "../core/schema/component.js";
import { DISABLED } from "../core/storage/masks.js";
import type { Store } from "../core/storage/store.js";
import { checkWorld, type World } from "../core/world.js";
import { Encoder, encodeNumber, encodeVector } from "./encode.js";
import { byName, checkSize, FORMAT, tooLarge, VERSION } from "./format.js";
import { keptOf, type SavedFields } from "./kept.js";
import { encodeLink } from "./link.js";

export interface SaveOptions {
  /** Only these, with their children. A field that points at another entity is saved empty. */
  readonly entities?: Iterable<Entity>;
  /** Only these types. */
  readonly components?: readonly (ComponentType | string)[];
}

/** The world as versioned JSON. A function or a cycle in its data is an error that names the place. */
export function saveWorld(world: World, options: SaveOptions = {}): string {
  checkWorld("the first argument of saveWorld", world);
  checkOptions("saveWorld", options, { entities: "a list or a set", components: "a list" });
  const chosen = options.entities && new Set([...options.entities].map((entity) => world.slotOf(entity)));
  if (chosen) for (const slot of chosen) for (const child of world.hierarchy.childrenOf(slot)) chosen.add(child);
  const only = options.components && new Set(options.components.map((type) => world.stores.get(type).name));
  try {
    return new Writer(world, chosen, only).text();
  } catch (error) {
    throw error instanceof EcsError ? new EcsError(`cannot save: ${error.message}`) : error;
  }
}

class Writer {
  private readonly encoder: Encoder;
  private readonly doomed: Set<Entity>;
  private readonly kept = new Map<number, Map<string, SavedFields>>();
  private readonly links = new Map<BlueprintOrigin, string | undefined>();
  private readonly quoted = new Map<string, string>();

  constructor(
    private readonly world: World,
    private readonly chosen: ReadonlySet<number> | undefined,
    private readonly only: ReadonlySet<string> | undefined,
  ) {
    this.encoder = new Encoder(
      (entity) => chosen?.has(world.table.slotOf(entity)) ?? world.isAlive(entity),
      world.allocating,
    );
    this.doomed = new Set(world.lifecycle.doomedEntities());
    const kept = keptOf(world);
    for (const component of kept.byComponent.keys()) {
      for (const [slot, fields] of only?.has(component) === false ? [] : kept.current(component)) {
        this.kept.set(slot, (this.kept.get(slot) ?? new Map()).set(component, fields));
      }
    }
  }

  text(): string {
    const { world } = this;
    const builtIn = world.stores.all.filter(({ name, count }) => count > 0 && world.stores.isOffered(name));
    const head = [
      `{"format":"${FORMAT}","version":${VERSION},`,
      `"tick":${world.tick},"time":${encodeNumber(world.time)},"lastEntity":${world.lifecycle.lastSpawned},`,
      `"gravity":${encodeVector(world.gravity)},"maxSpeed":${encodeNumber(world.maxSpeed)},`,
      `"random":[${world.generator.state.join(",")}],`,
      `"data":${this.encoder.value(world.storedData, () => "world.data")},`,
      ...(builtIn.length > 0 ? [`"builtIn":${JSON.stringify(builtIn.map(({ name }) => name).sort())},`] : []),
      '"entities":[',
    ].join("\n");
    let size = head.length;
    const lines: string[] = [];
    for (const slot of this.chosen ? Int32Array.from(this.chosen).sort() : world.table.used.list()) {
      const line = this.entity(slot);
      world.allocating(line.length);
      size += line.length + 2;
      if (size > LIMITS.saveBytes) throw tooLarge();
      lines.push(line);
    }
    const text = `${head}${lines.length > 0 ? "\n" : ""}${lines.join(",\n")}\n]}\n`;
    checkSize(text);
    return text;
  }

  private entity(slot: number): string {
    const { world } = this;
    const entity = world.table.ids[slot];
    const record = world.roster.recordAt(slot);
    const members = [`{"entity":${entity}`];
    if (record?.name !== undefined) members.push(`"id":${JSON.stringify(record.name)}`);
    const origin = originAt(world, slot);
    if (origin && !this.links.has(origin)) this.links.set(origin, encodeLink(origin));
    const link = origin && this.links.get(origin);
    if (link !== undefined) members.push(`"blueprint":${link}`);
    if (world.masks.is(slot, DISABLED)) members.push('"enabled":false');
    if (this.doomed.has(entity)) members.push('"destroyLater":true');
    if (record?.children?.size) members.push(`"children":[${Array.from(record.children, (child) => child.entity)}]`);

    const kept = this.kept.get(slot);
    const components: [string, string][] = [];
    for (const store of world.stores.of(slot)) {
      if (this.only?.has(store.name) === false) continue;
      components.push([store.name, this.fields(slot, store.name, store, kept?.get(store.name))]);
    }
    for (const [name, fields] of kept ?? []) {
      if (!world.stores.find(name)?.has(slot)) components.push([name, this.fields(slot, name, undefined, fields)]);
    }
    const written = components.sort(byName).map(([name, fields]) => `${this.key(name)}{${fields}}`);
    members.push(`"components":{${written.join(",")}}}`);
    return members.join(",");
  }

  private fields(slot: number, component: string, store: Store | undefined, kept: SavedFields | undefined): string {
    const { encoder } = this;
    const written: string[] = [];
    const write = (name: string, value: unknown): void => {
      const path = (): string => `${this.world.roster.describe(slot)}: ${component}.${name}`;
      written.push(this.key(name) + encoder.value(value, path));
    };
    for (const field of store?.type.stored ?? []) {
      const value = store?.columns[field.index].get(slot);
      if (kept?.has(field.name)) write(field.name, kept.get(field.name));
      else if (field.kind === "entity") written.push(this.key(field.name) + encoder.entity(value as Entity));
      else if (typeof value === "number") written.push(this.key(field.name) + encodeNumber(value));
      else write(field.name, value);
    }
    for (const [name, value] of kept ?? [])
      if ((store?.type.fieldsByName.get(name)?.index ?? -1) < 0) write(name, value);
    return written.join(",");
  }

  private key(name: string): string {
    let key = this.quoted.get(name);
    if (key === undefined) {
      key = `${JSON.stringify(name)}:`;
      this.quoted.set(name, key);
    }
    return key;
  }
}
