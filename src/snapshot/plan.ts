// The first step of a load or a merge: all that may fail. It changes nothing in the world.
import { blueprintsOf } from "../blueprints/blueprints.js";
import type { BlueprintOrigin } from "../blueprints/spawning/origin.js";
import { NO_SLOT, NULL_ENTITY } from "../core/entities/entity-table.js";
import { describeEntity } from "../core/entities/record.js";
import { EcsError, messageOf } from "../core/errors.js";
import { type Loading, readSection } from "../core/save-sections.js";
import type { Values } from "../core/schema/check.js";
import type { Store } from "../core/storage/store.js";
import { Foreign, isDataTable, type Remap } from "../core/values/data.js";
import type { World } from "../core/world.js";
import { Decoder, isEntityNumber } from "./decode.js";
import type { CheckedDocument, SavedEntity } from "./document.js";
import { damaged } from "./format.js";
import { fit, projectStore, type SavedFields } from "./kept.js";
import { decodeLink, linkKey } from "./link.js";
import type { Room } from "./memory.js";
import { allSections } from "./sections/index.js";
import { scriptTablesOf } from "./tables.js";

export interface PlannedEntity extends Omit<SavedEntity, "blueprint" | "components"> {
  readonly origin: BlueprintOrigin | undefined;
  readonly parts: readonly PlannedComponent[];
}

export interface PlannedComponent {
  readonly name: string;
  readonly store?: Store;
  readonly values?: Values;
  readonly rest?: SavedFields;
}

/** About what the plan of a component takes. */
const COMPONENT_BYTES = 200;

export class Plan {
  readonly decoder: Decoder;
  readonly loading: Loading;
  /** `world.data`; none for a merge. */
  readonly data: unknown;
  readonly entities: PlannedEntity[];
  /** What puts each section in force. */
  readonly steps: (() => void)[] = [];
  readonly unclaimed = new Map<string, unknown>();
  private readonly origins = new Map<string, BlueprintOrigin>();

  constructor(
    private readonly world: World,
    readonly checked: CheckedDocument,
    remap: Remap,
    merging: boolean,
    private readonly room: Room,
  ) {
    const { document, shared } = checked;
    const { version, tickRate = world.tickRate } = document;
    const wideNumbersAreFloats = version === 1 && world.edition > 1;
    this.decoder = new Decoder({ remap, tables: scriptTablesOf(world), shared, wideNumbersAreFloats, room });
    this.loading = {
      version,
      tickRate,
      merging,
      count: document.entities.length,
      entity: (saved) => (isEntityNumber(saved) ? remap(saved) : NULL_ENTITY),
    };
    this.data = merging ? undefined : this.decoder.value(document.data, () => "world.data");
    if (!merging && !isDataTable(this.data) && !(this.data instanceof Foreign))
      throw damaged("world.data", "is not a table");
    this.entities = document.entities.map((saved) => this.entity(saved));
    this.readSections(document.sections ?? {});
    this.decoder.readSharedTables();
  }

  private entity(saved: SavedEntity): PlannedEntity {
    const { entity, id, enabled, destroyLater, children, components } = saved;
    const parts: PlannedComponent[] = [];
    for (const name in components) parts.push(this.component(saved, name, parts));
    this.room.took(parts.length * COMPONENT_BYTES);
    return { entity, id, enabled, destroyLater, children, parts, origin: this.originOf(saved) };
  }

  private component(
    { id, entity, components }: SavedEntity,
    name: string,
    earlier: readonly PlannedComponent[],
  ): PlannedComponent {
    const { world, checked } = this;
    const fields = Object.entries(components[name]);
    for (const field of fields) {
      if (typeof field[1] !== "object") continue;
      field[1] = this.decoder.value(field[1], () => `${describeEntity(id ?? entity)}: ${name}.${field[0]}`);
    }
    const store = checked.document.builtIn?.includes(name) ? world.stores.use(name) : projectStore(world, name);
    // After a rename the entity may have it twice. Then the one under the old name is kept aside.
    const twice =
      store &&
      store.name !== name &&
      (Object.hasOwn(components, store.name) || earlier.some((part) => part.store === store));
    if (!store || twice) return { name, rest: new Map(fields) };
    const { values, rest } = fit(store.type, fields);
    try {
      // A child's values may only make sense with its parent's, as a collider's do.
      store.validate?.(values, checked.parents.has(entity) ? NO_SLOT : undefined);
    } catch (error) {
      throw new EcsError(`cannot load ${describeEntity(id ?? entity)}: ${messageOf(error)}`);
    }
    return { name: store.name, store, values, rest };
  }

  private originOf({ blueprint, entity }: SavedEntity): BlueprintOrigin | undefined {
    if (blueprint === undefined) return undefined;
    const key = typeof blueprint === "string" ? `"${blueprint}` : linkKey(blueprint, entity);
    let origin = this.origins.get(key);
    if (!origin) {
      const { link, overlay } = decodeLink(blueprint, entity);
      origin = blueprintsOf(this.world).registry.adopt(link, overlay);
      this.origins.set(key, origin);
    }
    return origin;
  }

  private readSections(sections: Record<string, unknown>): void {
    const { loading, unclaimed } = this;
    for (const [name, json] of Object.entries(sections)) {
      unclaimed.set(
        name,
        this.decoder.section(json, () => `its section "${name}"`),
      );
    }
    for (const [name, section] of allSections(this.world).byName) {
      const step = (section.ofEntities || !loading.merging) && readSection(name, section, unclaimed.get(name), loading);
      if (step) this.steps.push(step);
      unclaimed.delete(name);
    }
  }
}
