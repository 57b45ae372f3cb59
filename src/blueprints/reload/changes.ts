// What a reload changed in the definitions, for the line that is printed.
import { dataEntries, describeValue, hostValue, isDataTable, WholeFloat } from "../../core/values/data.js";
import { Vec3 } from "../../core/values/vec3.js";
import { listed } from "../../core/words.js";
import type { World } from "../../core/world.js";
import { type Definition, type Entry, isHandler } from "../definitions/definition.js";
import type { Library } from "../definitions/library.js";
import { lineageOf } from "../definitions/lineage.js";
import type { BlueprintChange, ReloadReport } from "../types.js";
import { matchChildren, sameEntry, sameMember } from "./compare.js";

const plain = (value: unknown): unknown => (value instanceof WholeFloat ? value.value : hostValue(value));

/** @internal */
export function changesBetween(
  world: World,
  library: Library,
  before: Definition,
  after: Definition,
): BlueprintChange[] {
  const changes: BlueprintChange[] = [];
  const parents = before.parents.map(library.nameNow);
  const compare = (key: string, old: unknown, now: unknown, unwritten?: () => unknown): void => {
    if (sameMember(old, now)) return;
    const path = `${after.label}.${key}`;
    if (isHandler(old) || isHandler(now)) changes.push({ path, kind: !old ? "gained" : now ? "swapped" : "lost" });
    else changes.push({ path, kind: "changed", old: plain(old ?? unwritten?.()), new: plain(now ?? unwritten?.()) });
  };
  const inherited = (component: string, field: string): unknown => {
    const written = lineageOf(library, after, false)
      .slice(0, -1)
      .map((ancestor) => membersOf(ancestor.components.get(component)).get(field));
    const fallback = world.stores.find(component)?.type.fieldsByName.get(field)?.initial;
    return written.findLast((value) => value !== undefined) ?? fallback;
  };
  const inherits = (component: string): boolean =>
    sameMember(parents, after.parents) &&
    !!lineageOf(library, after, false)
      .slice(0, -1)
      .map(({ components }) => components.get(component))
      .findLast((entry) => entry !== undefined);

  compare("extends", parents, after.parents);
  const written = underNewNames(world, before.components);
  for (const name of new Set([...after.components.keys(), ...written.keys()])) {
    // Beside an inherited component, a table that comes or goes only changes values.
    const unwritten = inherits(name) ? new Map() : undefined;
    const [old, now] = [written.get(name) ?? unwritten, after.components.get(name) ?? unwritten];
    if (old !== undefined && sameEntry(old, now)) continue;
    if (!old || !now) changes.push({ path: `${after.label}.${name}`, kind: now || old === false ? "gained" : "lost" });
    else if ("vector" in old || "vector" in now) compare(name, asValue(old), asValue(now));
    else {
      for (const key of new Set([...now.keys(), ...old.keys()])) {
        compare(`${name}.${key}`, old.get(key), now.get(key), () => inherited(name, key));
      }
    }
  }
  compare("id", before.id, after.id);
  compare("enabled", before.enabled, after.enabled, () => true);
  compare("onSpawn", before.onSpawn, after.onSpawn);
  compare("onStart", before.onStart, after.onStart);
  for (const signal of new Set([...after.handlers.keys(), ...before.handlers.keys()])) {
    compare(signal, before.handlers.get(signal), after.handlers.get(signal));
  }
  if (before.dropsChildren !== after.dropsChildren) {
    changes.push({ path: `${after.label}.children`, kind: after.dropsChildren ? "lost" : "gained" });
  }
  const matches = matchChildren(library, before, after);
  const staying = new Set(matches.values());
  const ofChildren = before.children.flatMap((child): BlueprintChange[] => {
    const match = matches.get(child);
    return match ? changesBetween(world, library, child, match) : [{ path: child.label, kind: "lost" }];
  });
  const gained = after.children.filter((child) => !staying.has(child));
  return [...changes, ...ofChildren, ...gained.map(({ label }): BlueprintChange => ({ path: label, kind: "gained" }))];
}

/** So that a rename does not read as one thing lost and another gained. */
function underNewNames({ stores }: World, components: ReadonlyMap<string, Entry>): Map<string, Entry> {
  return new Map(
    Array.from(components, ([old, entry]): [string, Entry] => {
      const name = stores.nameNow(old);
      const renames = stores.find(name)?.type.renames;
      if (!renames || !entry || "vector" in entry) return [name, entry];
      return [name, new Map(Array.from(entry, ([member, value]) => [renames.fieldNow(member), value]))];
    }),
  );
}

function membersOf(entry: Entry | undefined): ReadonlyMap<string, unknown> {
  return entry && !("vector" in entry) ? entry : new Map();
}

function asValue(entry: Exclude<Entry, false>): unknown {
  return "vector" in entry ? entry.vector : Object.fromEntries([...entry].filter(([, value]) => !isHandler(value)));
}

const LONGEST_VALUE = 40;

/** As in `Cheese.collision.bounciness 3.1 -> 0.8; 12 entities took it, 1 kept its own value`. */
export function describeReload({ changes, took, kept }: ReloadReport): string {
  if (changes.length === 0 && took === 0) return "no blueprint changed";
  const shown = listed(changes, ({ path, kind, old, new: now }) => {
    if (kind === "renamed") return `${old} renamed ${now}`;
    return `${path} ${kind === "changed" ? `${showValue(old)} -> ${showValue(now)}` : kind}`;
  });
  const counts = `${took} ${took === 1 ? "entity" : "entities"} took it, ${kept} kept ${kept === 1 ? "its" : "their"} own value`;
  return changes.length > 0 ? `${shown}; ${counts}` : counts;
}

export function showValue(given: unknown, depth = 0): string {
  const value = plain(given);
  let text = typeof value === "object" || value === undefined ? describeValue(value) : JSON.stringify(value);
  if (value instanceof Vec3) text = `vec3(${value.x}, ${value.y}, ${value.z})`;
  else if (isDataTable(value)) {
    const entries = depth > 2 ? [] : dataEntries(value).slice(0, LONGEST_VALUE);
    const items = entries.map(
      ([key, item]) => `${Array.isArray(value) ? "" : `${String(key)}=`}${showValue(item, depth + 1)}`,
    );
    text = `{${depth > 2 ? "..." : items.join(", ")}}`;
  }
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}...` : text;
}
