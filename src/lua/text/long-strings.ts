// Work on a short string is part of an instruction's cost. Work on a long one counts by its length, so that the
// instruction limit bounds time. JavaScript joins long strings lazily, so a join is paid for when it is first read,
// and appending in a loop stays cheap.
import type { Table } from "../values.js";
import type { Vm } from "../vm.js";

export const LONG_STRING = 4096;
/** V8 hashes a longer string by its length alone, so it may compare such a key with each other one. */
const LONGEST_HASHED = 16_383;
const MOST_UNREAD = 4096;
const MOST_AT_ONCE = 2 ** 28;

export class LongStrings {
  /** How many joins of each length have not been read. A string has no identity to tell it by. */
  private readonly unread = new Map<number, number>();

  constructor(private readonly vm: Vm) {}

  join(left: string, right: string): string {
    const { unread } = this;
    const length = left.length + right.length;
    this.vm.checkLength(length);
    this.forget(Math.max(left.length, right.length));
    if (unread.size >= MOST_UNREAD) unread.clear();
    unread.set(length, (unread.get(length) ?? 0) + 1);
    return left + right;
  }

  isPaid({ length }: string): boolean {
    return this.unread.size === 0 || !this.unread.has(length);
  }

  read(string: string): void {
    if (this.unread.size > 0 && this.forget(string.length)) this.vm.charge(string.length >> 3);
  }

  compare(a: string, b: string): void {
    this.read(a);
    this.read(b);
    this.vm.charge(Math.min(a.length, b.length) >> 6);
  }

  lookUp({ dictionary }: Table, key: string): void {
    const { length } = key;
    const rivals = dictionary && length > LONGEST_HASHED ? Math.min(dictionary.longKeys, dictionary.size) : 0;
    this.read(key);
    this.vm.charge(Math.min((length >> 6) + rivals * (length >> 7), MOST_AT_ONCE));
  }

  /** Call it once the key has been assigned. That looks for it twice. */
  store(table: Table, key: string): void {
    if (table.dictionary && key.length > LONGEST_HASHED) table.dictionary.longKeys++;
    this.lookUp(table, key);
    this.lookUp(table, key);
  }

  private forget(length: number): boolean {
    const count = this.unread.get(length) ?? 0;
    if (count > 1) this.unread.set(length, count - 1);
    else this.unread.delete(length);
    return count > 0;
  }
}
