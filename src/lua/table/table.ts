// A table has three parts: named fields, whose slots a Shape gives; items, a plain array indexed by their keys; and a
// dictionary for the rest. `pairs` walks them in that order, and must give the keys in the order of their insertion.
// So a new key goes to a part only while all later parts are empty, and otherwise to the dictionary. No key ever has a
// value in two parts, and nil in a slot or an item means "look further".
//
// Nothing here runs a metamethod. Compiled code reads and writes the parts itself, by these same rules.
import { EcsError } from "../../core/errors.js";
import { Float } from "../numbers/floats.js";
import type { Value } from "../values.js";
import { Dictionary } from "./dictionary.js";
import { type Name, NO_SLOT, type Shape } from "./shape.js";

/** The first slots lie in the table itself, so that a small object is one allocation. */
export const INLINE_SLOTS = 4;
const MOST_ENTRIES = 2 ** 24;
const FEWEST_TO_LIST = 32;
/** Stands for the items, or the further slots, of every table that has had none. It is never written to. */
export const NO_VALUES: Value[] = [null];

/** What few tables need. */
class Gaps {
  /** How many items from 1 on are nil. The last item never is. */
  count = 0;
  /** No item from 1 up to this one has a value. */
  firstItem = 1;
}

export class Table {
  metatable: Table | undefined = undefined;
  s0: Value = null;
  s1: Value = null;
  s2: Value = null;
  s3: Value = null;
  more: Value[] = NO_VALUES;
  /** The slots in the order of insertion, once a field has been removed and added again. Later slots follow. */
  order: number[] | undefined = undefined;
  items: Value[] = NO_VALUES;
  gaps: Gaps | undefined = undefined;
  /** How many items its constructor had. As in C Lua, #{ nil, nil, 3 } is 3. */
  listed = 0;
  /** The highest key that has been removed from the items, since `next` must still accept it. */
  highestRemoved = -1;
  dictionary: Dictionary | undefined = undefined;

  constructor(public shape: Shape) {}

  get(key: Value): Value {
    if (typeof key === "string") return this.getString(key);
    if (typeof key === "number" && (key | 0) === key) return this.getSmall(key);
    return key instanceof Float ? this.getFloat(key) : this.inDictionary(key);
  }

  getField(name: Name): Value {
    const slot = name.slotIn(this.shape);
    return (slot === NO_SLOT ? null : this.slot(slot)) ?? this.inDictionary(name.key);
  }

  getString(key: string): Value {
    const slot = this.shape.count === 0 ? NO_SLOT : this.shape.slotOf(key);
    return (slot === NO_SLOT ? null : this.slot(slot)) ?? this.inDictionary(key);
  }

  /** For an integer of 32 bits. */
  getSmall(key: number): Value {
    const { items, dictionary } = this;
    const item = key >= 0 && key < items.length ? items[key] : null;
    return item ?? (dictionary === undefined ? null : dictionary.values[dictionary.findSmall(key)]);
  }

  /** The key is neither nil nor NaN. `computed` says that a string may be data rather than the name of a field. */
  set(key: Value, value: Value, computed = false): void {
    if (typeof key === "string") this.setString(key, this.shape.slotOf(key), value, computed);
    else if (typeof key === "number" && (key | 0) === key) this.setSmall(key, value);
    else if (!(key instanceof Float)) this.setOther(key, value);
    else {
      const integer = this.shape.shapes.integers.ofFloat(key.n);
      if (integer === undefined) this.setOther(key, value);
      else this.set(integer, value);
    }
  }

  setField(name: Name, value: Value): void {
    this.setString(name.key, name.slotIn(this.shape), value, false);
  }

  setSmall(key: number, value: Value): void {
    const { items } = this;
    if (key >= 0 && key < items.length && items[key] !== null) {
      if (value !== null) items[key] = value;
      else this.removeItem(key);
    } else if (value !== null && key === items.length && this.gaps === undefined && this.dictionaryIsEmpty()) {
      this.append(value);
    } else this.setUnlisted(key, value);
  }

  /** Whether it can take another key. Without room, an insertion throws. */
  get hasRoom(): boolean {
    return (
      this.items.length < MOST_ENTRIES && (this.dictionary === undefined || this.dictionary.size < MOST_ENTRIES - 1)
    );
  }

  /** Makes `value`, which is not nil, the last item. The dictionary must be empty. */
  append(value: Value): void {
    const { items } = this;
    this.checkRoom(items.length - 1);
    if (items === NO_VALUES) this.items = [null, value];
    else items[items.length] = value;
  }

  /** Removes the last item of a list with no gaps, which must have one. */
  pop(): Value {
    this.noteRemoved(this.items.length - 1);
    return this.items.pop() as Value;
  }

  /** Call it for the key that an item is about to leave. */
  noteRemoved(key: number): void {
    if (key > this.highestRemoved) this.highestRemoved = key;
  }

  /** A constructor's items from `first` on. */
  setList(first: number, values: readonly Value[]): void {
    this.listed = first + values.length - 1;
    if (first !== this.items.length || !this.dictionaryIsEmpty()) {
      for (let i = 0; i < values.length; i++) this.setSmall(first + i, values[i]);
      return;
    }
    let end = values.length;
    while (end > 0 && values[end - 1] === null) end--;
    if (end > 0 && this.items === NO_VALUES) this.items = [null];
    for (let i = 0; i < end; i++) {
      this.items.push(values[i]);
      if (values[i] === null) this.noteGap();
    }
  }

  /** Whether its integer keys are just 1 to `items.length - 1`, and perhaps 0. */
  get isList(): boolean {
    return this.gaps === undefined && this.dictionary === undefined;
  }

  /** `#` */
  length(): number {
    return this.isList ? this.items.length - 1 : this.border();
  }

  /** How many keys it has. */
  count(): number {
    const { items } = this;
    let count = items.length - (items[0] === null ? 1 : 0) - (this.gaps?.count ?? 0) + (this.dictionary?.size ?? 0);
    for (let slot = 0; slot < this.shape.count; slot++) if (this.slot(slot) !== null) count++;
    return count;
  }

  slot(slot: number): Value {
    if (slot >= INLINE_SLOTS) return this.more[slot - INLINE_SLOTS];
    return slot < 2 ? (slot === 0 ? this.s0 : this.s1) : slot === 2 ? this.s2 : this.s3;
  }

  private setSlot(slot: number, value: Value): void {
    if (slot >= INLINE_SLOTS) this.more[slot - INLINE_SLOTS] = value;
    else if (slot === 0) this.s0 = value;
    else if (slot === 1) this.s1 = value;
    else if (slot === 2) this.s2 = value;
    else this.s3 = value;
  }

  private inDictionary(key: Value): Value {
    const { dictionary } = this;
    return dictionary === undefined ? null : dictionary.values[dictionary.findOther(key)];
  }

  private getFloat(key: Float): Value {
    const integer = this.shape.shapes.integers.ofFloat(key.n);
    return integer === undefined ? this.inDictionary(key.n) : this.get(integer);
  }

  /** Asked on behalf of an insertion into an earlier part, which is why it may drop the removed entries. */
  private dictionaryIsEmpty(): boolean {
    if (this.dictionary === undefined) return true;
    if (this.dictionary.size > 0) return false;
    this.dictionary = undefined;
    return true;
  }

  private hasItems(): boolean {
    return this.items.length > 1 || this.items[0] !== null;
  }

  private setString(key: string, slot: number, value: Value, computed: boolean): void {
    if (slot !== NO_SLOT && this.slot(slot) !== null) this.setSlot(slot, value);
    else if (value === null || this.dictionary?.size || this.hasItems()) this.setOther(key, value);
    else if (slot !== NO_SLOT) this.restoreField(slot, value);
    else {
      const shape = this.shape.with(key, computed);
      if (shape === undefined) this.setOther(key, value);
      else this.addField(shape, value);
    }
  }

  private addField(shape: Shape, value: Value): void {
    this.dictionary = undefined;
    this.shape = shape;
    if (shape.count === INLINE_SLOTS + 1) this.more = furtherSlots(value);
    else this.setSlot(shape.count - 1, value);
  }

  private restoreField(slot: number, value: Value): void {
    const { count } = this.shape;
    this.dictionary = undefined;
    this.setSlot(slot, value);
    if (this.order === undefined && slot === count - 1) return;
    this.order ??= [];
    const { order } = this;
    while (order.length < count) order.push(order.length);
    for (let rank = order.lastIndexOf(slot); rank < count - 1; rank++) order[rank] = order[rank + 1];
    order[count - 1] = slot;
  }

  private setUnlisted(key: number, value: Value): void {
    if (value !== null && key === 0 && !this.hasItems() && this.dictionaryIsEmpty()) {
      this.items = [null];
      this.items[0] = value;
      return;
    }
    if (value !== null && key === this.items.length && this.dictionaryIsEmpty()) {
      // A queue leaves ever more gaps behind it.
      if (key < 1024 || 4 * (this.gaps as Gaps).count < 3 * key) {
        this.append(value);
        return;
      }
      this.moveItemsToDictionary();
    }
    this.setOther(key, value);
    const entries = this.dictionary?.keys.length ?? 0;
    if (value !== null && entries >= FEWEST_TO_LIST && (entries & (entries - 1)) === 0) this.listIfDense(key);
  }

  /** A list that starts late or skips keys becomes items, once its keys have proved to rise with few gaps. */
  private listIfDense(last: number): void {
    const { keys, values, size } = this.dictionary as Dictionary;
    if (last !== keys[keys.length - 1] || last >= Math.min(2 * size, MOST_ENTRIES)) return;
    const rises = (key: Value, entry: number): boolean =>
      entry === 0 ||
      (Number.isInteger(key) && (key as number) > ((keys[entry - 1] as number) ?? this.items.length - 1));
    if (!keys.every(rises)) return;
    this.dictionary = undefined;
    if (this.items === NO_VALUES) this.items = [null];
    for (let entry = 1; entry < keys.length; entry++) {
      if (values[entry] === null) continue;
      for (; this.items.length < (keys[entry] as number); this.noteGap()) this.items.push(null);
      this.items.push(values[entry]);
    }
  }

  private setOther(key: Value, value: Value): void {
    if (this.dictionary === undefined) {
      if (value === null) return;
      this.dictionary = new Dictionary();
    }
    const { dictionary } = this;
    const entry = dictionary.find(key);
    if (dictionary.values[entry] === null) {
      if (dictionary.size >= MOST_ENTRIES / 2 && value !== null) this.checkRoom(dictionary.size);
      if (value !== null) dictionary.add(key, value);
    } else if (value === null) dictionary.remove(entry);
    else dictionary.values[entry] = value;
  }

  private removeItem(key: number): void {
    const { items, gaps } = this;
    items[key] = null;
    this.noteRemoved(key);
    if (key === 0) return;
    if (key < items.length - 1) {
      this.noteGap();
      return;
    }
    items.pop();
    if (gaps === undefined) return;
    for (; items.length > 1 && items[items.length - 1] === null; gaps.count--) items.pop();
    if (gaps.count === 0) this.gaps = undefined;
  }

  private noteGap(): void {
    this.gaps ??= new Gaps();
    this.gaps.count++;
  }

  private moveItemsToDictionary(): void {
    const { items } = this;
    this.items = NO_VALUES;
    this.gaps = undefined;
    for (let key = 0; key < items.length; key++) this.setOther(key, items[key]);
  }

  private checkRoom(size: number): void {
    if (size >= MOST_ENTRIES - 1) throw new EcsError("table overflow: too many entries");
  }

  /** Which border a list with holes gives follows from its keys alone, not from the part that they lie in. */
  private border(): number {
    const has = (key: number): boolean => this.get(key) !== null;
    const count = this.count();
    if (this.listed > 0 && has(this.listed) && !has(this.listed + 1)) return this.listed;
    if (has(count) && !has(count + 1)) return count;
    let [present, absent] = [0, count + 1];
    for (; has(absent); absent *= 2) {
      present = absent;
      if (absent < 2 ** 30) continue;
      for (present = 0; has(present + 1); ) present++;
      return present;
    }
    while (absent - present > 1) {
      const middle = Math.floor((present + absent) / 2);
      if (has(middle)) present = middle;
      else absent = middle;
    }
    return present;
  }
}

/** The array for the slots past the inline ones, with room for a few. */
export function furtherSlots(first: Value): Value[] {
  return [first, null, null, null, null, null];
}
