// Changes to the library, and what they mean for live entities.
import { EcsError } from "../core/errors.js";
import type { ComponentType } from "../core/schema/component.js";
import type { Signal } from "../core/signals/signal.js";
import type { Store } from "../core/storage/store.js";
import type { World } from "../core/world.js";
import { checkAtOnce } from "./definitions/check.js";
import type { Definition } from "./definitions/definition.js";
import { Library } from "./definitions/library.js";
import { changesBetween } from "./reload/changes.js";
import { sameDefinition } from "./reload/compare.js";
import { Reload } from "./reload/reload.js";
import { BlueprintOrigin, type Link, type Overlay } from "./spawning/origin.js";
import { Resolver } from "./spawning/resolver.js";
import { type BlueprintChange, BlueprintError, type BlueprintTransaction, type ReloadReport } from "./types.js";

interface Transaction {
  /** Each component's schema when it began. */
  readonly schemas: ReadonlyMap<Store, ComponentType>;
  /** Definitions that are not wholly checked yet. */
  readonly unsure: Definition[];
}

export class Registry {
  readonly library = new Library();
  readonly resolver: Resolver;
  readonly sig_reloaded: Signal<[name: string]>;
  /** Once components that were registered can no longer be taken back by a failed reload. */
  readonly sig_settled: Signal<[]>;
  private open: Transaction | undefined = undefined;
  /** The blueprints and components that some entity may be waiting for. */
  private readonly awaited = new Set<string>();
  private readonly deleted = new Set<string>();

  constructor(private readonly world: World) {
    this.resolver = new Resolver(world, this.library);
    this.sig_reloaded = world.signal("world.sig_reloaded");
    this.sig_settled = world.signal("sig_settled");
    world.stores.sig_registered.connect(({ name }) => {
      if (this.open) return;
      this.sig_settled.emit();
      if (this.awaited.has(name)) this.begin().commit();
    });
  }

  begin(): BlueprintTransaction {
    if (this.open) throw new EcsError("a blueprint transaction is already open; commit it or roll it back first");
    const open: Transaction = {
      schemas: new Map(this.world.stores.all.map((store) => [store, store.type])),
      unsure: [],
    };
    const whileOpen = <Result>(step: () => Result): Result => {
      if (this.open !== open) throw new EcsError("this blueprint transaction has ended; begin another");
      return step();
    };
    this.open = open;
    return {
      forgetFile: (file) => whileOpen(() => this.library.forgetFile(file)),
      prepare: () => void whileOpen(() => this.prepare(open)),
      commit: () => whileOpen(() => this.commit(open)),
      rollback: () => void (this.open === open && this.rollback()),
    };
  }

  /** Runs `change` all or nothing: inside the open transaction, else in one of its own. */
  transact(change: () => void): void {
    const outer = this.open;
    const { mark } = this.library;
    const open = outer ?? { schemas: new Map(), unsure: [] };
    this.open = open;
    try {
      change();
    } catch (error) {
      this.library.undo(mark);
      this.open = outer;
      throw error;
    }
    if (!outer) this.commit(open);
  }

  /** A file that is being reloaded may yet register a component again, so checks against it may have to wait. */
  check(definition: Definition): void {
    const { open } = this;
    let sure = true;
    checkAtOnce(this.world, this.library, definition, (store) => {
      const final = store.type.place === undefined || open?.schemas.get(store) !== store.type;
      sure &&= final;
      return final;
    });
    if (!sure) open?.unsure.push(definition);
  }

  /** The origin for an entity that comes from a save or another world. It waits if its blueprint is unknown. */
  adopt(link: Link, overlay: Overlay): BlueprintOrigin {
    try {
      const recipe = this.resolver.linked(link);
      const { nameNow } = this.library;
      const child = link.child && recipe.origin?.link.child;
      return new BlueprintOrigin({ extends: link.extends.map(nameNow), child }, recipe, overlay.renamed(this.world));
    } catch (error) {
      if (!(error instanceof BlueprintError)) throw error;
      const origin = new BlueprintOrigin(link, undefined, overlay);
      origin.waitsFor = error.missing ?? error.blueprint ?? "";
      this.awaited.add(origin.waitsFor);
      return origin;
    }
  }

  private prepare({ schemas, unsure }: Transaction): Reload | undefined {
    const { world, library } = this;
    for (const definition of unsure) {
      if (library.find(definition.label) === definition) checkAtOnce(world, library, definition, () => true);
    }
    const replaced = library.replaced();
    // Loaded entities may be waiting for a blueprint by its old name.
    for (const name of replaced.keys()) {
      for (const old of library.find(name)?.formerly ?? []) replaced.set(old, replaced.get(old));
    }
    const redefined = new Set([...schemas.keys()].filter((store) => schemas.get(store) !== store.type));
    const matters =
      redefined.size > 0 ||
      [...replaced.values()].some((before) => before !== undefined) ||
      [...this.awaited].some((name) => replaced.has(name) || world.stores.find(name));
    return matters ? new Reload(world, this.resolver, replaced, redefined) : undefined;
  }

  private commit(open: Transaction): ReloadReport {
    let reload: Reload | undefined;
    try {
      reload = this.prepare(open);
    } catch (error) {
      this.rollback();
      throw error;
    }
    return this.finish(reload);
  }

  private rollback(): void {
    this.library.undo(0);
    this.open = undefined;
  }

  private finish(reload: Reload | undefined): ReloadReport {
    const { library, awaited, deleted, world } = this;
    const changes: BlueprintChange[] = [];
    const reloaded: string[] = [];
    const replaced = library.replaced();
    for (const [name, namesake] of replaced) {
      const after = library.find(name);
      if (!after && library.nameNow(name) !== name) continue;
      const before = namesake ?? after?.formerly.map((old) => replaced.get(old)).find(Boolean);
      if (before && !namesake) changes.push({ path: name, kind: "renamed", old: before.owner, new: name });
      for (const old of after?.formerly ?? []) awaited.delete(old);
      if (!before || !after) changes.push({ path: name, kind: after ? "gained" : "lost" });
      else for (const change of changesBetween(world, library, before, after)) changes.push(change);
      if (!after) deleted.add(name);
      else if (before ? !namesake || !sameDefinition(before, after) : deleted.delete(name)) reloaded.push(name);
      if (after) awaited.delete(name);
      else awaited.add(name);
    }
    library.settle();
    this.open = undefined;
    const arrived = (name: string): boolean => world.stores.find(name) !== undefined && !world.stores.isOffered(name);
    for (const name of awaited) if (arrived(name) && !deleted.has(name)) awaited.delete(name);
    for (const name of reload?.stranded.values() ?? []) awaited.add(name);
    const counts = reload?.apply() ?? { took: 0, kept: 0 };
    this.sig_settled.emit();
    for (const name of reloaded) this.sig_reloaded.emit(name);
    return { changes, ...counts };
  }
}
