/** What `tostring` shows of an object: a serial number, so that runs agree. */
export class Addresses {
  private readonly known = new WeakMap<object, number>();
  private last = 0;
  private lent: object[] | undefined = undefined;

  of(object: object): number {
    if (!this.known.has(object)) {
      this.known.set(object, ++this.last);
      this.lent?.push(object);
    }
    return this.known.get(object) as number;
  }

  /** Returns what takes back the numbers that are given out from now on. */
  lend(): () => void {
    const { last, lent: outer } = this;
    const lent: object[] = [];
    this.lent = lent;
    return () => {
      for (const object of lent) this.known.delete(object);
      this.last = last;
      this.lent = outer;
    };
  }
}
