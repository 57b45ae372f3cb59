import type { Args } from "../../args.js";
import { LONG_STRING } from "../../text/long-strings.js";

/** Builds a string within the size limit. JavaScript joins lazily, and millions of small joins would fill memory. */
export class StringBuilder {
  length = 0;
  private batches: string[] | undefined = undefined;
  private latest = "";

  constructor(private readonly args: Args) {}

  add(piece: string): void {
    this.length += piece.length;
    this.latest += piece;
    this.args.charge(2 + (piece.length >> 4));
    if (this.latest.length >= LONG_STRING) this.endBatch();
  }

  finish(): string {
    if (this.batches === undefined) return this.latest;
    this.endBatch();
    return this.batches.join("");
  }

  private endBatch(): void {
    this.args.vm.checkLength(this.length);
    // Reading it as a number makes it one flat string.
    Number(this.latest);
    this.batches ??= [];
    this.batches.push(this.latest);
    this.latest = "";
  }
}
