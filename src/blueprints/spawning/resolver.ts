// Makes recipes from definitions, once each until a blueprint or a component is replaced.
import type { World } from "../../core/world.js";
import { Definition, keyNow, NO_NAMES } from "../definitions/definition.js";
import type { Library } from "../definitions/library.js";
import { checkShape, childrenOf, lineageOf } from "../definitions/lineage.js";
import { BlueprintOrigin, type Link } from "./origin.js";
import { Recipe } from "./recipe.js";

export class Resolver {
  /** May add to a recipe, each time one of its tables has been laid over it. */
  afterLayer: ((recipe: Recipe, layer: Definition) => void) | undefined = undefined;
  private readonly recipes = new Map<Definition, Recipe>();
  /** Stand-ins for tables that extend no blueprint or several, by the list of names. */
  private readonly mixes = new Map<string, Definition>();
  private version = 0;

  constructor(
    private readonly world: World,
    readonly library: Library,
  ) {}

  named(name: string): Recipe {
    const definition = this.library.find(name);
    if (!definition) throw this.library.unknown(name, undefined);
    return this.of(definition);
  }

  extending(names: readonly string[]): Recipe {
    if (names.length === 1) return this.named(names[0]);
    const key = names.length === 0 ? "" : JSON.stringify(names);
    let mix = this.mixes.get(key);
    if (!mix) {
      mix = new Definition(undefined, undefined);
      mix.parents = names;
    }
    const recipe = this.of(mix);
    this.mixes.set(key, mix);
    return recipe;
  }

  /** Follows renames. Throws if it names something that is not registered. */
  linked(link: Link): Recipe {
    const { nameNow } = this.library;
    if (!link.child) return this.extending(link.extends.map(nameNow));
    const [owner, ...keys] = link.child;
    let definition = this.library.find(nameNow(owner));
    for (const key of keys) definition = definition?.children.find((child) => child.key === keyNow(key, nameNow));
    if (!definition) throw this.library.unknown(owner, undefined);
    return this.of(definition);
  }

  of(definition: Definition): Recipe {
    const version = this.library.version + this.world.stores.redefinitions;
    if (version !== this.version) {
      this.recipes.clear();
      this.mixes.clear();
      this.version = version;
    }
    const known = this.recipes.get(definition);
    if (known) return known;
    checkShape(this.library, definition);
    return this.resolve(definition);
  }

  /** `base` with each of `tables` laid over it. Their `extends` is not looked at. */
  overridden(base: Recipe, tables: readonly Definition[], id?: string): Recipe {
    const recipe = base.draft();
    recipe.id = id;
    for (const table of tables) {
      recipe.apply(this.world, table);
      recipe.id = table.id ?? recipe.id;
      if (table.dropsChildren) recipe.children = [];
      if (table.children.length === 0) continue;
      const added = table.children.map((child) => this.overridden(this.extending(child.parents), [child]));
      recipe.children = [...recipe.children, ...added];
    }
    // With no blueprint to follow and no function to keep, there is nothing to remember.
    const anyFunction = recipe.handlers || recipe.onSpawn.length > 0 || recipe.onStart.length > 0;
    recipe.origin = base.origin ?? (anyFunction ? unlinked() : undefined);
    for (const table of tables) recipe.origin = recipe.origin?.afterOverrides(this.world, table);
    return recipe.finish(this.world);
  }

  private resolve(definition: Definition): Recipe {
    let recipe = this.recipes.get(definition);
    if (recipe) return recipe;
    recipe = new Recipe();
    recipe.lineage = lineageOf(this.library, definition, true);
    for (const layer of recipe.lineage) {
      recipe.apply(this.world, layer);
      this.afterLayer?.(recipe, layer);
    }
    recipe.id = definition.id;
    recipe.children = childrenOf(recipe.lineage).map((child) => this.resolve(child));
    const { owner, container, parents } = definition;
    if (container) recipe.origin = new BlueprintOrigin({ extends: parents, child: definition.address }, recipe);
    else if (owner !== undefined) recipe.origin = new BlueprintOrigin({ extends: [owner] }, recipe);
    else if (parents.length > 0) recipe.origin = new BlueprintOrigin({ extends: parents }, recipe);
    this.recipes.set(definition, recipe.finish(this.world));
    return recipe;
  }
}

function unlinked(): BlueprintOrigin {
  return new BlueprintOrigin({ extends: NO_NAMES }, undefined);
}
