import { LIMITS } from "../core/limits.js";
import { checkSize, tooLarge } from "./format.js";
import type { Room } from "./memory.js";

/** A line is a tree of small strings until it is joined, which the collector would copy again and again. */
const BATCH_LENGTH = 2 ** 14;

/** The text of a save as it grows, within the limits of size and memory. */
export class Lines {
  private readonly batches: string[] = [];
  private batch: string[] = [];
  private batchStart = 0;
  private length = 0;

  constructor(private readonly room: Room) {}

  add(line: string): void {
    this.length += line.length + 1;
    if (this.length > LIMITS.saveBytes) throw tooLarge();
    this.batch.push(line);
    if (this.length - this.batchStart >= BATCH_LENGTH) this.endBatch();
  }

  /** The items of a JSON list, one a line. */
  addItems<Item>(items: readonly Item[], encode: (item: Item) => string = String): void {
    for (const [index, item] of items.entries()) this.add(encode(item) + (index + 1 < items.length ? "," : ""));
  }

  join(): string {
    this.endBatch();
    // One letter beyond Latin-1 makes every character take two bytes.
    if (!this.room.has(2 * this.length)) {
      this.room.need(this.length * (this.batches.some((batch) => /[^\0-\xff]/.test(batch)) ? 2 : 1));
    }
    const text = this.batches.join("");
    checkSize(text);
    return text;
  }

  private endBatch(): void {
    const length = this.length - this.batchStart;
    this.room.need(2 * length);
    this.batch.push("");
    this.batches.push(this.batch.join("\n"));
    this.room.took(length);
    this.batch = [];
    this.batchStart = this.length;
  }
}
