import type { World } from "../core/world.js";
import type { Vm } from "../lua/vm.js";
import { type LoadChanges, loadChangesOf } from "../snapshot/compat.js";
import { SCRIPT_TABLES, type ScriptTables } from "../snapshot/index.js";
import { ComponentMembers } from "./components/component-members.js";
import type { Kind } from "./objects/kind.js";
import type { Members } from "./objects/members.js";
import { buildMembers } from "./objects/members.js";
import { Ownership } from "./ownership.js";
import { QueryRows } from "./query-loop.js";
import { HostObjects } from "./values/host-objects.js";
import { SavedTables } from "./values/saved-tables.js";

/** What every part of the Lua API shares: one VM, one world, and what has been built for the pair. */
export class Bridge {
  readonly ownership: Ownership;
  readonly loadChanges: LoadChanges | undefined;
  readonly components: ComponentMembers = new ComponentMembers(this);
  readonly hostObjects: HostObjects = new HostObjects(this);
  readonly tables: SavedTables = new SavedTables(this);
  readonly queryRows = new QueryRows();
  private readonly membersByKind = new Map<object, unknown>();

  constructor(
    readonly vm: Vm,
    readonly world: World,
  ) {
    this.ownership = new Ownership(vm);
    this.loadChanges = loadChangesOf(world);
    world.context.set<ScriptTables>(SCRIPT_TABLES, this.tables);
  }

  /** A kind's members as Lua values. They are built once, so `a.destroy == b.destroy`. */
  membersOf<Self>(kind: Kind<Self>): Members<Self> {
    let members = this.membersByKind.get(kind) as Members<Self> | undefined;
    if (!members) {
      members = buildMembers(this, kind);
      this.membersByKind.set(kind, members);
    }
    return members;
  }
}
