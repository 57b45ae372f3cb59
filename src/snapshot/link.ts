// An entity's link to its blueprint, as a save holds it: a bare name, unless a reload must know more.
import { listHandlers, withHandler } from "../blueprints/spawning/handlers.js";
import { type BlueprintOrigin, Overlay } from "../blueprints/spawning/origin.js";
import type { Entity } from "../core/entities/entity-table.js";
import { describeEntity } from "../core/entities/record.js";
import { orElse } from "../core/errors.js";
import { isPlainObject } from "../core/values/data.js";
import { byName, damaged } from "./format.js";

type SavedLink = Pick<BlueprintOrigin, "link" | "overlay">;

/** None if it has no blueprint. */
export function encodeLink({ link, overlay }: SavedLink): string | undefined {
  if (link.extends.length === 0 && !link.child) return undefined;
  const listed = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);
  const pinned = Array.from(overlay.pinned, ([name, fields]) => [name, [...fields].sort()] as const).sort(byName);
  const muted = listHandlers(overlay.handlers).filter(([, , handler]) => handler === false);
  const more = {
    child: link.child,
    pinned: listed(pinned) && Object.fromEntries(pinned),
    dropped: listed([...overlay.dropped].sort()),
    own: listed([...overlay.own].sort()),
    muted: listed(muted.map(([component, signal]) => [component, signal]).sort()),
    pinsEnabled: overlay.pinsEnabled || undefined,
    dropsChildren: overlay.dropsChildren || undefined,
  };
  const bare = link.extends.length === 1 && Object.values(more).every((value) => value === undefined);
  return JSON.stringify(bare ? link.extends[0] : { extends: link.extends, ...more });
}

const isNames = (json: unknown): json is string[] =>
  Array.isArray(json) && json.every((name) => typeof name === "string");

export function decodeLink(json: unknown, entity: Entity): SavedLink {
  const overlay = new Overlay();
  if (typeof json === "string") return { link: { extends: [json] }, overlay };
  const bad = (): Error => damaged(describeEntity(entity), "has a link to its blueprint that makes no sense");
  const names = (list: unknown = []): string[] => {
    if (!isNames(list)) throw bad();
    return list;
  };
  if (!isPlainObject(json)) throw bad();
  const { pinned = {}, muted = [], pinsEnabled, dropsChildren } = json;
  const link = { extends: names(json.extends), child: json.child === undefined ? undefined : names(json.child) };
  const named = link.child ? link.child.length > 1 : link.extends.length > 0;
  if (!named || !isPlainObject(pinned) || !Array.isArray(muted)) throw bad();
  for (const [component, fields] of Object.entries(pinned)) overlay.pinned.set(component, new Set(names(fields)));
  for (const pair of muted.map((item) => names(item))) {
    if (pair.length !== 2) throw bad();
    overlay.handlers = withHandler(overlay.handlers, pair[0], pair[1], false);
  }
  overlay.dropped = new Set(names(json.dropped));
  overlay.own = new Set(names(json.own));
  overlay.pinsEnabled = pinsEnabled === true;
  overlay.dropsChildren = dropsChildren === true;
  return { link, overlay };
}

/** Gives one object for all parsed links that are written alike, as most are. */
export class SharedLinks {
  private readonly byText = new Map<string, unknown>();

  shared(json: unknown): unknown {
    if (typeof json !== "object") return json;
    // Only JSON that is nested far too deep for a link cannot be written.
    const text = orElse(() => JSON.stringify(json), "");
    if (!this.byText.has(text)) this.byText.set(text, json);
    return this.byText.get(text);
  }
}
