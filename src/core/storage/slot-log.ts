// The slots to which something has lately happened, in a ring. The writer knows no readers, so one that is
// forgotten costs nothing; a reader that has fallen a whole ring behind looks at everything again.

const RING = 4096;

export class SlotLog {
  readonly ring = new Int32Array(RING);
  /** How many slots have ever been noted. */
  length = 0;

  note(slot: number): void {
    this.ring[this.length++ & (RING - 1)] = slot;
  }

  /** For a change to more slots than are worth noting: every reader falls behind. */
  noteAll(): void {
    this.length += RING + 1;
  }
}

export class LogReader {
  private position = -RING - 1;

  constructor(private readonly log: SlotLog) {}

  get pending(): number {
    return this.log.length - this.position;
  }

  /** Visits the slots noted since the last call. Returns false, and visits none, if some are lost. */
  replay(visit: (slot: number) => void): boolean {
    const { ring, length } = this.log;
    const from = this.position;
    this.position = length;
    if (length - from > RING) return false;
    for (let at = from; at < length; at++) visit(ring[at & (RING - 1)]);
    return true;
  }

  skip(): void {
    this.position = this.log.length;
  }
}
