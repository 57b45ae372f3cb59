import { checkArgument } from "../arguments.js";
import type { SignalChain } from "./chain.js";
import { Signal } from "./signal.js";

/** The name of a world-wide signal, with the types of its arguments. */
export interface EventType<Args extends unknown[] = unknown[]> {
  readonly name: string;
  readonly types?: (...args: Args) => Args;
}

/** Lua reaches the same signal as `event(name)`. */
export function defineEvent<Args extends unknown[] = []>(name: string): EventType<Args> {
  checkArgument("an event's name", name, "a string");
  return Object.freeze({ name });
}

/** A world's named signals, emitted at once or queued. */
export class Events {
  private readonly signals = new Map<string, Signal>();
  private queued: { signal: Signal; args: unknown[] }[] = [];

  /** @internal */
  constructor(private readonly chain: SignalChain) {}

  get<Args extends unknown[] = unknown[]>(event: EventType<Args> | string): Signal<Args> {
    const name = typeof event === "string" ? event : event?.name;
    let signal = this.signals.get(name);
    if (!signal) {
      checkArgument("an event's name", name ?? event, "a string");
      signal = new Signal(this.chain, `event "${name}"`);
      this.signals.set(name, signal);
    }
    return signal as Signal<Args>;
  }

  /** Keeps the event for `flush`, which every tick calls after its timers. */
  enqueue<Args extends unknown[]>(event: EventType<Args> | string, ...args: Args): void {
    this.queued.push({ signal: this.get(event) as Signal, args });
  }

  /** How many events wait for `flush`. */
  get pending(): number {
    return this.queued.length;
  }

  /** Emits the queued events in order. Those queued meanwhile wait for the next flush. */
  flush(): void {
    if (this.queued.length === 0) return;
    const due = this.queued;
    this.queued = [];
    for (const { signal, args } of due) signal.dispatch(args);
  }
}
