// A blueprint as it was written. It knows no schema, so it outlasts a component that is registered again.
import { messageOf } from "../../core/errors.js";
import { BlueprintError, type BlueprintSource, type Handler, type KeyPath, ScriptHandler } from "../types.js";

/** One component as written: its fields and handlers by name, a bare vector, or `false` to drop it. */
export type Entry = ReadonlyMap<string, unknown> | { readonly vector: unknown } | false;

export const NO_NAMES: readonly string[] = Object.freeze([]);
const NO_CHILDREN: readonly Definition[] = Object.freeze([]);
const NO_HANDLERS: ReadonlyMap<string, Handler | false> = new Map();

export class Definition {
  parents = NO_NAMES;
  readonly components = new Map<string, Entry>();
  children = NO_CHILDREN;
  dropsChildren = false;
  onSpawn: Handler | undefined = undefined;
  onStart: Handler | undefined = undefined;
  /** For the entity's own signals. */
  handlers = NO_HANDLERS;
  formerly = NO_NAMES;
  enabled: boolean | undefined = undefined;
  id: string | undefined = undefined;
  parent: unknown = undefined;
  /** Tells a child from its siblings, in a way that outlasts most edits of the list: "Leg#2". */
  key = "";

  constructor(
    /** The registered blueprint that it is, or is a child in. */
    readonly owner: string | undefined,
    readonly source: BlueprintSource | undefined,
    /** For a child: the table that lists it, and where. */
    readonly container: Definition | undefined = undefined,
    readonly index = 0,
  ) {}

  /** As in "Rat.children[1]". */
  get label(): string {
    if (!this.container) return this.owner ?? "";
    const outer = this.container.label;
    return `${outer}${outer && "."}children[${this.index + 1}]`;
  }

  /** The owner's name, then the key of each child on the way here. */
  get address(): string[] {
    return this.container ? [...this.container.address, this.key] : [this.owner ?? ""];
  }

  placeOf(path: KeyPath): string | undefined {
    if (this.container) return this.container.placeOf(["children", this.index, ...path]);
    return this.source?.locate?.(path) ?? this.source?.file;
  }

  fault(path: KeyPath, cause: unknown, missing?: string): BlueprintError {
    const { label, owner } = this;
    const subject = owner === undefined ? label : `blueprint ${label}`;
    const fault = new BlueprintError(`${subject}${subject && ": "}${messageOf(cause)}`, this.placeOf(path));
    fault.missing = missing;
    fault.blueprint = owner;
    return fault;
  }
}

export function isHandler(value: unknown): value is Handler {
  return typeof value === "function" || value instanceof ScriptHandler;
}

/** What two versions of one child have in common. */
export function kindOf(child: Definition, nameNow: (name: string) => string = String): string {
  return `${child.parents.map((name) => nameNow(name)).join("+")}${child.id === undefined ? "" : `=${child.id}`}`;
}

/** A child's `key`, with the blueprints in it called as they are now. */
export function keyNow(key: string, nameNow: (name: string) => string): string {
  return key.replace(/^[^=#]+/, (parents) => parents.replace(/[^+]+/g, (name) => nameNow(name)));
}
