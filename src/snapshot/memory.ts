// Node aborts when its heap is full, so a save or a load asks for room before each step that takes much of it.
import { defineContext } from "../core/context.js";
import { EcsError } from "../core/errors.js";
import type { World } from "../core/world.js";

/** What is wrong, if the process cannot take this many more bytes. */
export type MemoryCheck = (wanted: number) => string | undefined;

export const MEMORY_CHECK = defineContext<MemoryCheck>("memory check");

const UNCHECKED_BYTES = 2 ** 21;

/** What `JSON.parse` takes for an object or a list, and for a member of one. */
const PARSED = { container: 56, member: 32 };

export class Shortage extends EcsError {}

export class Room {
  private readonly check: MemoryCheck | undefined;
  private unchecked = 0;

  constructor(world: World) {
    this.check = world.context.tryGet(MEMORY_CHECK);
  }

  /** For work that goes on in small steps. */
  took(bytes: number): void {
    this.unchecked += bytes;
    if (this.unchecked < UNCHECKED_BYTES) return;
    this.unchecked = 0;
    this.refuseShortage(0);
  }

  has(bytes: number): boolean {
    return bytes < UNCHECKED_BYTES || this.check?.(bytes) === undefined;
  }

  need(bytes: number): void {
    if (bytes >= UNCHECKED_BYTES) this.refuseShortage(bytes);
  }

  needToParse(text: string): void {
    if (!this.check || text.length * PARSED.container < UNCHECKED_BYTES) return;
    let bytes = text.length;
    for (const mark of "{[,") {
      const cost = mark === "," ? PARSED.member : PARSED.container;
      for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) bytes += cost;
    }
    this.need(bytes);
  }

  private refuseShortage(wanted: number): void {
    const shortage = this.check?.(wanted);
    if (shortage !== undefined) throw new Shortage(shortage);
  }
}
