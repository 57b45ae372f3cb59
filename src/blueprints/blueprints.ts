import { checkArgument, checkOptions, type OptionKinds } from "../core/arguments.js";
import { defineContext } from "../core/context.js";
import { type Entity, NO_SLOT } from "../core/entities/entity-table.js";
import { EcsError } from "../core/errors.js";
import type { Signal } from "../core/signals/signal.js";
import { describeValue, isDataTable } from "../core/values/data.js";
import { checkWorld, type World } from "../core/world.js";
import { checkAll } from "./definitions/check.js";
import { Definition } from "./definitions/definition.js";
import { fieldValues, resolvedTable, writtenTable } from "./definitions/export.js";
import { readJson, writeJson } from "./definitions/json.js";
import { parse } from "./definitions/parse.js";
import { Registry } from "./registry.js";
import { originAt } from "./spawning/handlers.js";
import { parentSlot, spawnRecipe } from "./spawning/spawn.js";
import {
  type BlueprintData,
  BlueprintError,
  type BlueprintSource,
  type BlueprintTransaction,
  type OnFault,
  raise,
} from "./types.js";

const SOURCE: OptionKinds<BlueprintSource> = { file: "a string", layer: "a number", locate: "a function" };

/** One world's blueprints. */
export class Blueprints {
  /** For each blueprint that was registered again and really changed, once its entities have followed. */
  readonly sig_reloaded: Signal<[name: string]>;
  /** @internal */
  readonly registry: Registry;
  private collected: BlueprintError[] | undefined = undefined;
  private readonly onFault: OnFault = (fault) => (this.collected ? this.collected.push(fault) : raise(fault));

  /** @internal */
  constructor(private readonly world: World) {
    this.registry = new Registry(world);
    this.sig_reloaded = this.registry.sig_reloaded;
  }

  /** Copies `data`. If it replaces a blueprint, live entities follow. All or nothing. */
  register(name: string, data: BlueprintData, source?: BlueprintSource): void {
    if (typeof name !== "string" || name === "") {
      throw new EcsError(`a blueprint's name must be a string that is not empty, got ${describeValue(name)}`);
    }
    if (source !== undefined) checkOptions("register", source, SOURCE);
    this.registry.transact(() => this.add(name, data, source));
  }

  /** Registers an object of blueprints by name, all or none. It may have comments and trailing commas. */
  registerJson(text: string, source: Omit<BlueprintSource, "locate"> = {}): void {
    if (typeof text !== "string") throw new EcsError(`registerJson takes a string, got ${describeValue(text)}`);
    checkOptions("registerJson", source, SOURCE);
    this.registry.transact(() => {
      for (const { name, data, locate } of readJson(text, source.file ?? "JSON", this.onFault)) {
        if (name === "") this.onFault(new BlueprintError("a blueprint's name cannot be empty", locate([])));
        else this.add(name, data, { ...source, locate });
      }
    });
  }

  /** The blueprints as they were written, for `registerJson`. A function in one is an error. */
  toJson(names: readonly string[] = this.names()): string {
    checkArgument("the names for toJson", names, "a list of strings");
    const { library } = this.registry;
    const tables = names.map((name) => {
      const definition = library.find(name);
      if (!definition) throw library.unknown(name, undefined);
      return [name, writtenTable(definition)];
    });
    return `${writeJson(Object.fromEntries(tables), "")}\n`;
  }

  /** @internal Until it ends, registrations reach no live entity, and can be taken back together. */
  begin(): BlueprintTransaction {
    return this.registry.begin();
  }

  /** Makes the entity and its children. All or nothing. */
  spawn(blueprint: string | BlueprintData, overrides?: BlueprintData): Entity {
    const { world } = this;
    const { resolver } = this.registry;
    const named = typeof blueprint === "string";
    if (named && overrides === undefined) return spawnRecipe(world, resolver.named(blueprint), NO_SLOT);
    if (!named && !isDataTable(blueprint)) {
      throw new EcsError(`expected a blueprint's name or a table of components, got ${describeValue(blueprint)}`);
    }
    const tables = named ? [] : [parse(world, new Definition(undefined, undefined), blueprint, raise)];
    if (overrides !== undefined) tables.push(parseOverrides(world, overrides));
    const base = named ? resolver.named(blueprint) : resolver.extending(tables[0].parents);
    const recipe = resolver.overridden(base, tables, named ? base.id : undefined);
    return spawnRecipe(world, recipe, parentSlot(world, tables[tables.length - 1].parent ?? tables[0].parent));
  }

  has(name: string): boolean {
    return this.registry.library.find(name) !== undefined;
  }

  names(): string[] {
    return this.registry.library.names();
  }

  /** The blueprint that the entity came from. For a table with `extends`, the last that it names. */
  nameOf(entity: Entity): string | undefined {
    return originAt(this.world, this.world.slotOf(entity))?.blueprint;
  }

  /** A copy with its parents and the defaults of its components merged in. Throws if they are unknown. */
  resolved(name: string): BlueprintData | undefined {
    return this.has(name) ? resolvedTable(this.registry.resolver.named(name)) : undefined;
  }

  /** @internal What the entity's blueprint says, by component and field, leaving overrides aside. */
  valuesFor(entity: Entity): Record<string, Record<string, unknown>> | undefined {
    const recipe = originAt(this.world, this.world.slotOf(entity))?.recipe;
    return recipe && Object.fromEntries(recipe.parts.map((part) => [part.type.name, fieldValues(part)]));
  }

  /** Every fault of every blueprint, those that would only show at a spawn included. */
  check(): BlueprintError[] {
    return [...(this.collected ?? []), ...checkAll(this.world, this.registry.resolver)];
  }

  /** @internal From now on a faulty blueprint is registered as far as it can be, and `check` lists its faults. */
  collectFaults(): void {
    this.collected ??= [];
  }

  private add(name: string, data: unknown, source: BlueprintSource | undefined): void {
    const { library } = this.registry;
    const definition = parse(this.world, new Definition(name, source), data, this.onFault);
    library.add(name, definition, this.onFault);
    if (!this.collected) this.registry.check(definition);
  }
}

/** @internal */
export function parseOverrides(world: World, overrides: unknown): Definition {
  const table = parse(world, new Definition(undefined, undefined), overrides, raise);
  if (table.parents.length > 0) throw new EcsError("overrides cannot have 'extends'; spawn a table that extends both");
  return table;
}

const BLUEPRINTS = defineContext<Blueprints>("blueprints");

export function blueprintsOf(world: World): Blueprints {
  checkWorld("what blueprintsOf is given", world);
  return world.context.tryGet(BLUEPRINTS) ?? world.context.set(BLUEPRINTS, new Blueprints(world));
}
