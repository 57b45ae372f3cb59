import { ENTITY_ITSELF } from "../blueprints/spawning/handlers.js";
import type { BlueprintOrigin } from "../blueprints/spawning/origin.js";
import { defineContext } from "../core/context.js";
import type { World } from "../core/world.js";

const TOLD = defineContext<{ metatables: WeakSet<object>; topics: Set<string> }>("losses told");

/** Warns, once in a world's life, of each thing that a save leaves out though it looks meant to last. */
export class Losses {
  private readonly metatables: WeakSet<object>;
  private readonly topics: Set<string>;

  constructor(
    private readonly world: World,
    private readonly onWarning: (message: string) => void,
  ) {
    const { context } = world;
    const told = context.tryGet(TOLD) ?? context.set(TOLD, { metatables: new WeakSet(), topics: new Set() });
    ({ metatables: this.metatables, topics: this.topics } = told);
  }

  noteMetatable(metatable: object, placeOf: () => string): void {
    if (this.metatables.has(metatable)) return;
    this.metatables.add(metatable);
    const place = placeOf();
    // The tables in one field may each have a metatable of their own.
    const field = /(world\.data|: [^.]+)(\.\w+)?/.exec(place)?.[0] ?? place;
    const mend = 'name it with registerClass("Name", metatable)';
    this.tell(field, `${place} has a metatable that a load will not bring back; ${mend}`);
  }

  noteOrigin({ overlay }: BlueprintOrigin, slot: number): void {
    const key =
      overlay.onStart.length > 0 ? "onStart" : overlay.handlers?.get(ENTITY_ITSELF)?.get("sig_timer") && "sig_timer";
    if (!key) return;
    const cause = `got its ${key} from the table it was spawned with, which a load does not bring back`;
    this.tell(key, `${this.world.roster.describe(slot)} ${cause}; put it in a registered blueprint`);
  }

  private tell(topic: string, message: string): void {
    if (this.topics.has(topic)) return;
    this.topics.add(topic);
    this.onWarning(message);
  }
}
