// A shape says which slot of a table holds which named field. Tables that got the same names in the same order share
// one, so compiled code finds a field by comparing one pointer. A shape never changes, and a removed field keeps its
// slot. Shapes only make tables faster: when there are too many, keys go to the dictionary and mean the same.
import { interned } from "../../core/values/interned.js";
import type { Integers } from "../numbers/integers.js";

export const NO_SLOT = -1;
export const MOST_FIELDS = 1024;
const MOST_SHAPES = 50_000;
/** Keys that are computed may be data rather than names, and get only this many shapes, and branches of one. */
const MOST_SHAPES_FOR_DATA = 5000;
const MOST_BRANCHES_FOR_DATA = 32;
const LONGEST_NAME = 40;
const NAME = /^[A-Za-z_]\w*$/;
const CACHE_SIZE = 16;

export class Shape {
  private branches: Map<string, Shape> | undefined = undefined;
  readonly id: number;

  constructor(
    readonly shapes: Shapes,
    readonly count: number,
    /** These two are shared along a line of shapes, so they may go on past `count`. */
    readonly keys: string[],
    private readonly slots: Map<string, number>,
  ) {
    this.id = ++shapes.count;
  }

  slotOf(key: string): number {
    const slot = this.slots.get(key);
    return slot !== undefined && slot < this.count ? slot : NO_SLOT;
  }

  /** The shape with one more field, if it may have one. */
  with(key: string, computed: boolean): Shape | undefined {
    const known = this.branches?.get(key);
    if (known !== undefined) return known;
    const { count, shapes } = this;
    if (count === MOST_FIELDS || shapes.count >= MOST_SHAPES || key.length > LONGEST_NAME) return undefined;
    if (computed && (shapes.madeForData >= MOST_SHAPES_FOR_DATA || !this.welcomes(key))) return undefined;
    if (computed) shapes.madeForData++;
    const continues = this.keys.length === count;
    const keys = continues ? this.keys : this.keys.slice(0, count);
    const slots = continues ? this.slots : new Map(keys.map((name, slot) => [name, slot]));
    const name = interned(key);
    slots.set(name, keys.push(name) - 1);
    const shape = new Shape(shapes, count + 1, keys, slots);
    this.branches ??= new Map();
    this.branches.set(name, shape);
    return shape;
  }

  private welcomes(key: string): boolean {
    if (this.shapes.isName(key)) return true;
    return this.count < MOST_BRANCHES_FOR_DATA && (this.branches?.size ?? 0) < MOST_BRANCHES_FOR_DATA && NAME.test(key);
  }
}

/** A string that code uses as a key. It remembers its slot in the shapes that it last met. */
export class Name {
  private readonly shapeIds: number[] = new Array(CACHE_SIZE).fill(0);
  private readonly slots: number[] = new Array(CACHE_SIZE).fill(0);

  constructor(readonly key: string) {}

  slotIn(shape: Shape): number {
    const line = shape.id & (CACHE_SIZE - 1);
    return this.shapeIds[line] === shape.id ? this.slots[line] : this.learn(shape, line);
  }

  private learn(shape: Shape, line: number): number {
    this.shapeIds[line] = shape.id;
    this.slots[line] = shape.slotOf(this.key);
    return this.slots[line];
  }
}

/** What the tables of one VM share. */
export class Shapes {
  count = 0;
  madeForData = 0;
  readonly empty: Shape = new Shape(this, 0, [], new Map());
  private readonly names = new Map<string, Name>();
  readonly index = this.name("__index");
  readonly newIndex = this.name("__newindex");
  readonly equal = this.name("__eq");

  constructor(readonly integers: Integers) {}

  name(key: string): Name {
    const known = this.names.get(key);
    if (known) return known;
    const name = new Name(interned(key));
    // Code from `load` can bring new names without end.
    if (this.names.size < MOST_SHAPES) this.names.set(key, name);
    return name;
  }

  isName(key: string): boolean {
    return this.names.has(key);
  }
}
