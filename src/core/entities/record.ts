// Most entities and components are only numbers in columns. One gets a record when something needs
// to hold on to it: a signal, a Lua handle, a string id or a parent. The record outlives its object
// and then says how that ended, which is why a handle can never come back to life.
import type { SignalChain } from "../signals/chain.js";
import { type Link, Signal, type SignalOptions } from "../signals/signal.js";
import type { Children } from "./children.js";
import type { Entity } from "./entity-table.js";

export interface Death {
  /** "at game.lua:41" or "by the lifetime system". */
  readonly cause: string;
  readonly tick: number;
}

const ENDING = "";

export const TIMER_SIGNAL: SignalOptions = { params: ["name:string"] };

const ENTITY_SIGNALS = { sig_destroyed: { immediate: true }, sig_timer: TIMER_SIGNAL };

export type EntitySignal = keyof typeof ENTITY_SIGNALS;

export abstract class Mortal {
  death: Death | undefined = undefined;
  /** The Lua value for it, once a script has asked. */
  binding: unknown = undefined;
  signals: Map<string, Signal> | undefined = undefined;

  constructor(readonly slot: number) {}

  /** As in `transform of entity "player"`. */
  abstract describe(): string;

  /** The sentence for a `use` ("read 'x'") of this object after its death. */
  obituary(use: string, part = this.describe()): string {
    const ending = this.death ? `, destroyed ${this.death.cause} (tick ${this.death.tick})` : "";
    return `${use} on destroyed object: ${part}${ending}`;
  }

  die(death: Death): void {
    this.death = death;
    if (this.signals) for (const signal of this.signals.values()) signal.close();
    this.signals = undefined;
  }

  protected signalWith(chain: SignalChain, name: string, options: SignalOptions): Signal {
    const signal = new Signal(chain, name, options);
    this.signals ??= new Map();
    this.signals.set(name, signal);
    return signal;
  }
}

export class EntityRecord extends Mortal {
  name: string | undefined = undefined;
  parent: EntityRecord | undefined = undefined;
  children: Children<EntityRecord> | undefined = undefined;
  previousSibling: EntityRecord | undefined = undefined;
  nextSibling: EntityRecord | undefined = undefined;

  constructor(
    private readonly chain: SignalChain,
    readonly entity: Entity,
    slot: number,
    private readonly roster?: { connectOrigin(slot: number, signal: Signal): void },
  ) {
    super(slot);
  }

  /** What a script sees as `e.id`. */
  get id(): string | number {
    return this.name ?? this.entity;
  }

  get destroyed(): Signal {
    return this.signal("sig_destroyed");
  }

  get timer(): Signal {
    return this.signal("sig_timer");
  }

  signal(name: EntitySignal): Signal {
    let signal = this.signals?.get(name);
    if (!signal) {
      signal = this.signalWith(this.chain, name, ENTITY_SIGNALS[name]);
      if (!this.death) this.roster?.connectOrigin(this.slot, signal);
    }
    return signal;
  }

  describe(): string {
    return describeEntity(this.id);
  }

  /** Calls `end` when the entity dies or the link is disconnected, whichever comes first. */
  tie(end: () => void): Link {
    const ending = this.signals?.get(ENDING) ?? this.signalWith(this.chain, ENDING, {});
    const link = ending.listen(end, undefined, false);
    link.onEnd = end;
    return link;
  }
}

export function describeEntity(id: string | number): string {
  return `entity ${typeof id === "string" ? `"${id}"` : id}`;
}
