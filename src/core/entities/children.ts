// A parent's children in order, as a list that runs through the children themselves, so that either end is one step away.

interface Sibling<Node> {
  previousSibling: Node | undefined;
  nextSibling: Node | undefined;
}

export class Children<Node extends Sibling<Node>> {
  size = 0;
  private first: Node | undefined = undefined;
  private last: Node | undefined = undefined;

  /** `index` counts from 0, and may be `size`. */
  insert(child: Node, index = this.size): void {
    const next = this.at(index);
    this.join(next ? next.previousSibling : this.last, child);
    this.join(child, next);
    this.size++;
  }

  delete(child: Node): void {
    this.join(child.previousSibling, child.nextSibling);
    child.previousSibling = child.nextSibling = undefined;
    this.size--;
  }

  /** The children as they are now, whatever happens during the loop. */
  [Symbol.iterator](): Iterator<Node> {
    const children: Node[] = [];
    for (let child = this.first; child; child = child.nextSibling) children.push(child);
    return children.values();
  }

  private at(index: number): Node | undefined {
    if (index >= this.size) return undefined;
    const fromFirst = index <= this.size >> 1;
    let child = fromFirst ? this.first : this.last;
    for (let steps = fromFirst ? index : this.size - 1 - index; steps > 0; steps--) {
      child = fromFirst ? child?.nextSibling : child?.previousSibling;
    }
    return child;
  }

  private join(earlier: Node | undefined, later: Node | undefined): void {
    if (earlier) earlier.nextSibling = later;
    else this.first = later;
    if (later) later.previousSibling = earlier;
    else this.last = earlier;
  }
}
