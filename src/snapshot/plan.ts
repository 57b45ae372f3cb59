// The first step of a load or a merge: all that may fail. It changes nothing in the world.
import { blueprintsOf } from "../blueprints/blueprints.js";
import type { BlueprintOrigin } from "../blueprints/spawning/origin.js";
import { NO_SLOT, NULL_ENTITY } from "../core/entities/entity-table.js";
import { describeEntity } from "../core/entities/record.js";
import { EcsError, messageOf } from "../core/errors.js";
import { type Loading, readSection } from "../core/save-sections.js";
import { Foreign, isDataTable, type Remap } from "../core/values/data.js";
import type { World } from "../core/world.js";
import { ComponentQueue, type PlannedComponent } from "./component-queue.js";
import { Decoder, isEntityNumber } from "./decode.js";
import type { CheckedDocument, SavedComponents, SavedEntity } from "./document.js";
import { damaged } from "./format.js";
import { fit, projectStore } from "./kept.js";
import { decodeLink } from "./link.js";
import type { Room } from "./memory.js";
import { referentsOf } from "./referents.js";
import { allSections } from "./sections/index.js";
import { scriptTablesOf } from "./tables.js";

/** About what the plan of a component takes. */
const COMPONENT_BYTES = 100;

export class Plan {
  readonly decoder: Decoder;
  readonly loading: Loading;
  /** `world.data`; none for a merge. */
  readonly data: unknown;
  /** By the entity's index. */
  readonly origins: (BlueprintOrigin | undefined)[];
  readonly components = new ComponentQueue();
  /** What puts each section in force. */
  readonly steps: (() => void)[] = [];
  readonly unclaimed = new Map<string, unknown>();
  private readonly originsByLink = new Map<unknown, BlueprintOrigin>();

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
    const [tables, referents] = [scriptTablesOf(world), referentsOf(world)];
    this.decoder = new Decoder({ remap, tables, referents, shared, wideNumbersAreFloats, room });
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
    for (const [index, saved] of document.entities.entries()) this.readComponents(saved, checked.componentsAt(index));
    this.origins = document.entities.map((saved) => this.originOf(saved));
    this.readSections(document.sections ?? {});
    this.decoder.readSharedTables();
  }

  private readComponents(saved: SavedEntity, components: SavedComponents): void {
    const parts: PlannedComponent[] = [];
    for (const name in components) parts.push(this.component(saved, components, name, parts));
    this.components.push(parts);
    this.room.took(parts.length * COMPONENT_BYTES);
  }

  private component(
    { id, entity }: SavedEntity,
    components: SavedComponents,
    name: string,
    earlier: readonly PlannedComponent[],
  ): PlannedComponent {
    const { world, checked } = this;
    const fields = components[name];
    let field = "";
    const place = (): string => `${describeEntity(id ?? entity)}: ${name}.${field}`;
    for (field in fields)
      if (typeof fields[field] === "object") fields[field] = this.decoder.value(fields[field], place);
    const store = checked.document.builtIn?.includes(name) ? world.stores.use(name) : projectStore(world, name);
    // After a rename the entity may have it twice. Then the one under the old name is kept aside.
    const twice =
      store &&
      store.name !== name &&
      (Object.hasOwn(components, store.name) || earlier.some((part) => part.store === store));
    if (!store || twice) return { name, rest: new Map(Object.entries(fields)) };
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
    let origin = this.originsByLink.get(blueprint);
    if (!origin) {
      const { link, overlay } = decodeLink(blueprint, entity);
      origin = blueprintsOf(this.world).registry.adopt(link, overlay);
      this.originsByLink.set(blueprint, origin);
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
