import type { BlueprintTransaction, ReloadReport } from "../../blueprints/index.js";
import { scriptRelationsOf } from "../../scripting/register-relation.js";
import type { Registrations } from "../../scripting/registered-names.js";
import type { SystemSwap } from "../../scripting/systems/system-swap.js";
import type { Runtime } from "../runtime.js";

export interface Committed extends ReloadReport {
  /** What changed in components and systems, in words. */
  readonly others: readonly string[];
}

/** Blueprints, components, relations and systems that are registered together or not at all. */
export class Transaction {
  readonly systems: SystemSwap;
  private readonly blueprints: BlueprintTransaction;
  private readonly components: Registrations;
  private readonly relations: Registrations;

  constructor({ blueprints, bridge, components, systems }: Runtime) {
    this.blueprints = blueprints.begin();
    this.components = components.begin();
    this.relations = scriptRelationsOf(bridge).begin();
    this.systems = systems.begin();
  }

  forget(files: ReadonlySet<string>): void {
    for (const file of files) this.blueprints.forgetFile(file);
    this.components.forget(files);
    this.relations.forget(files);
    this.systems.forget(files);
  }

  /** Throws unless the live world can follow. */
  check(): void {
    this.blueprints.prepare();
    this.systems.check();
  }

  rollback(): void {
    this.systems.rollback();
    this.relations.rollback();
    this.components.rollback();
    this.blueprints.rollback();
  }

  commit(): Committed {
    const others = [...this.components.commit(), ...this.relations.commit(), ...this.systems.commit()];
    const report = this.blueprints.commit();
    this.systems.disposeOld();
    return { ...report, others };
  }
}
