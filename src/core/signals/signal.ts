// Connections form a list in the order made. One that is removed keeps its `next`, so an emit that
// stands on it can go on. A signal knows nothing of entities.
import { EcsError } from "../errors.js";
import { describeValue, hostValue } from "../values/data.js";
import type { SignalChain } from "./chain.js";

export interface Connection {
  readonly connected: boolean;
  disconnect(): void;
}

/** @internal */
export type Listener = (args: readonly unknown[]) => void;

/** @internal */
export class Link implements Connection {
  connected = true;
  previous: Link | undefined = undefined;
  next: Link | undefined = undefined;
  /** Called when it ends, for whatever reason. */
  onEnd: (() => void) | undefined = undefined;

  constructor(
    private readonly signal: { unlink(link: Link): void },
    readonly listener: Listener,
    /** What `disconnect(fn)` finds it by. */
    readonly key: unknown,
    readonly once: boolean,
    readonly serial: number,
  ) {}

  disconnect(): void {
    if (!this.connected) return;
    this.connected = false;
    this.signal.unlink(this);
    this.onEnd?.();
  }
}

/** @internal */
export interface SignalOptions {
  /** Each is "name:kind". */
  readonly params?: readonly string[];
  /** Never queued: a signal about a removal must arrive while the thing is still there. */
  readonly immediate?: boolean;
  /** Asked before each handler, since an earlier one may have removed what the emit is about. */
  readonly stillHolds?: (args: readonly unknown[]) => boolean;
  /** Called when the first handler comes or the last one goes. */
  readonly onActivity?: () => void;
  /** The component that it belongs to, whose tap hears a script's emits. */
  readonly owner?: { readonly tap: ((signal: string, args: readonly unknown[]) => void) | undefined };
}

/** A walk over this many connections is quicker than keeping them by key. */
const FEW_LINKS = 32;

const PLAIN: SignalOptions = Object.freeze({});

/** Handlers run at once, in the order connected. One that throws is reported, and the others go on. */
export class Signal<Args extends unknown[] = unknown[]> {
  /** @internal The Lua value for it, once a script has asked. */
  binding: unknown = undefined;
  /** @internal */
  readonly options: SignalOptions;
  private readonly chain: SignalChain;
  private first: Link | undefined = undefined;
  private last: Link | undefined = undefined;
  private serial = 0;
  /** Made by the first search through many connections. */
  private byKey: Map<unknown, Set<Link>> | undefined = undefined;
  private emitting = false;
  private closed = false;
  private queue: { args: readonly unknown[]; depth: number }[] | undefined = undefined;

  /** @internal */
  constructor(
    chain: SignalChain,
    readonly name: string,
    options = PLAIN,
  ) {
    this.chain = chain;
    this.options = options;
  }

  /** Whether anything is connected. */
  get active(): boolean {
    return this.first !== undefined;
  }

  connect(handler: (...args: Args) => void): Connection {
    return this.listen(this.adapt(handler), handler, false);
  }

  once(handler: (...args: Args) => void): Connection {
    return this.listen(this.adapt(handler), handler, true);
  }

  /** Ends every connection of `handler`, and returns whether there was one. */
  disconnect(handler: (...args: Args) => void): boolean {
    return this.disconnectKey(handler);
  }

  /** An emit from inside this signal's own handler waits until the current one ends. */
  emit(...args: Args): void {
    if (this.first !== undefined) this.dispatch(args);
  }

  /** @internal */
  listen(listener: Listener, key: unknown, once: boolean): Link {
    if (this.closed) throw new EcsError(`cannot connect to ${this.name}: it belongs to a destroyed object`);
    const link = new Link(this, listener, key, once, ++this.serial);
    link.previous = this.last;
    if (this.last) this.last.next = link;
    else this.first = link;
    this.last = link;
    if (this.byKey) file(this.byKey, link);
    if (this.first === link) this.options.onActivity?.();
    return link;
  }

  /** @internal */
  disconnectKey(key: unknown): boolean {
    const links = this.linksOf(key);
    for (const link of links) link.disconnect();
    return links.length > 0;
  }

  /** @internal */
  linksOf(key: unknown): Link[] {
    if (this.byKey) return [...(this.byKey.get(key) ?? [])];
    const all: Link[] = [];
    for (let link = this.first; link; link = link.next) all.push(link);
    if (all.length > FEW_LINKS) this.byKey = all.reduce(file, new Map());
    return all.filter((link) => link.key === key);
  }

  /** @internal */
  unlink(link: Link): void {
    if (link.previous) link.previous.next = link.next;
    else this.first = link.next;
    if (link.next) link.next.previous = link.previous;
    else this.last = link.previous;
    link.previous = undefined;
    const namesakes = this.byKey?.get(link.key);
    if (namesakes?.delete(link) && namesakes.size === 0) this.byKey?.delete(link.key);
    if (this.first === undefined && !this.closed) this.options.onActivity?.();
  }

  /** @internal Ends every connection for good. */
  close(): void {
    this.closed = true;
    while (this.first) this.first.disconnect();
  }

  /** @internal */
  dispatch(args: readonly unknown[]): void {
    const chain = this.chain;
    const outer = chain.depth;
    if (!chain.admits(outer + 1, this)) return;
    if (this.emitting && !this.options.immediate) {
      this.queue ??= [];
      this.queue.push({ args, depth: outer + 1 });
      return;
    }
    this.emitting = true;
    try {
      this.deliver(args, outer + 1);
      for (let queue = this.takeQueue(); queue; queue = this.takeQueue()) {
        for (const queued of queue) if (!chain.drops(queued.depth)) this.deliver(queued.args, queued.depth);
      }
    } finally {
      this.emitting = false;
      chain.unwindTo(outer);
    }
  }

  private takeQueue(): typeof this.queue {
    const queue = this.queue;
    this.queue = undefined;
    return queue;
  }

  private deliver(args: readonly unknown[], depth: number): void {
    const newest = this.serial;
    const stillHolds = this.options.stillHolds;
    this.chain.depth = depth;
    for (let link = this.first; link !== undefined && link.serial <= newest; link = link.next) {
      if (!link.connected) continue;
      if (stillHolds && !stillHolds(args)) return;
      if (link.once) link.disconnect();
      try {
        link.listener(args);
      } catch (error) {
        this.chain.report(error);
      }
    }
  }

  private adapt(handler: (...args: Args) => void): Listener {
    if (typeof handler !== "function") {
      throw new EcsError(`a handler of ${this.name} must be a function, got ${describeValue(handler)}`);
    }
    return (args) => handler(...(args.map(hostValue) as Args));
  }
}

function file(byKey: Map<unknown, Set<Link>>, link: Link): Map<unknown, Set<Link>> {
  return byKey.set(link.key, (byKey.get(link.key) ?? new Set<Link>()).add(link));
}
