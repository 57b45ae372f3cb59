import type { Args } from "../args.js";
import { binary, type Value } from "../values.js";

const BATCH = 4096;

/** Builds a string within the size limit. Pieces are joined in batches, as millions of small ones would fill memory. */
export class StringBuilder {
  private readonly batches: string[] = [];
  private pieces: string[] = [];
  private length = 0;

  constructor(private readonly args: Args) {}

  add(piece: string): void {
    this.length += piece.length;
    this.args.thread.l_G.checkLength(this.length);
    this.args.charge(2 + (piece.length >> 4));
    if (this.pieces.push(piece) < BATCH) return;
    this.batches.push(this.pieces.join(""));
    this.pieces = [];
  }

  finish(): Value {
    const last = this.pieces.join("");
    return binary(this.batches.length === 0 ? last : [...this.batches, last].join(""));
  }
}
