import type { Entity } from "../../core/entities/entity-table.js";
import type { ComponentRecord, Tap } from "../../core/storage/component-record.js";
import { type Data, Foreign } from "../../core/values/data.js";
import { clipped } from "../../core/words.js";
import type { World } from "../../core/world.js";
import type { SignalReport } from "../protocol.js";
import { writeLiteral } from "./literal.js";

const KEPT = 24;

interface Heard {
  readonly name: string;
  readonly args: readonly unknown[];
  readonly tick: number;
  readonly count: number;
}

/** The recent signals of one entity. It taps them instead of connecting, since a connection can change a run. */
export class SignalLog {
  /** Oldest first. */
  private readonly heard = new Map<string | number, Heard>();
  private readonly taps = new Map<ComponentRecord, Tap>();
  private serial = 0;

  constructor(
    private readonly world: World,
    private readonly entity: Entity,
  ) {}

  /** Taps the components that the entity has gained. */
  refresh(): void {
    const slot = this.world.table.slotOf(this.entity);
    for (const record of this.taps.keys()) if (record.death) this.taps.delete(record);
    for (const store of slot < 0 ? [] : this.world.stores.of(slot)) {
      const record = store.record(slot);
      if (this.taps.has(record)) continue;
      const tap: Tap = (signal, args) => this.hear(`${store.name}.${signal}`, args);
      this.taps.set(record, tap);
      record.setTap(tap, true);
    }
  }

  close(): void {
    for (const [record, tap] of this.taps) record.setTap(tap, false);
  }

  /** Newest first. */
  report(): SignalReport[] {
    const reports = [...this.heard.values()].map((heard) => ({ ...heard, args: heard.args.map(brief).join(", ") }));
    return reports.reverse();
  }

  private hear(name: string, args: readonly unknown[]): void {
    // What fires on every tick keeps one line, so that it does not push the rare signals out.
    const steady = name.endsWith(".sig_moved")
      ? name
      : name.endsWith(".sig_changed")
        ? `${name} ${args[0]}`
        : undefined;
    const key = steady ?? this.serial++;
    const count = (this.heard.get(key)?.count ?? 0) + 1;
    this.heard.delete(key);
    this.heard.set(key, { name, args, tick: this.world.tick, count });
    if (this.heard.size > KEPT) this.heard.delete(this.heard.keys().next().value as string | number);
  }
}

function brief(value: unknown): string {
  try {
    const data = value instanceof Foreign ? value.toData("argument") : (value as Data);
    return clipped(
      writeLiteral(data, (number) => String(Number(number.toFixed(2)))),
      80,
    );
  } catch {
    return "…";
  }
}
